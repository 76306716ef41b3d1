package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters
import org.apache.spark.sql.classic.SparkSession
import org.apache.spark.sql.internal.SQLConf

/** What Spark 4's lines share, and 3.5 lacks. */
private object Family {
  type Session = SparkSession
  val Converters: scala.jdk.CollectionConverters.type = scala.jdk.CollectionConverters
  val hasNameFlags = true

  def maxBytesPerBatch(conf: SQLConf): Long = conf.arrowMaxBytesPerBatch

  def isolatedSessionId: Option[String] = SparkSession.getActiveSession
    .filter(_.sessionState.conf.getConf(SQLConf.ARTIFACTS_SESSION_ISOLATION_ENABLED))
    .map(_.sessionUUID)

  def variantParts(from: SpecializedGetters, at: Int): InternalRow = {
    val variant = from.getVariant(at)
    InternalRow(variant.getValue, variant.getMetadata)
  }
}
