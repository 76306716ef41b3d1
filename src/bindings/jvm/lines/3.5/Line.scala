package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters
import org.apache.spark.sql.internal.SQLConf

private object Line {
  val runnerWritesSettings = false
  val hasProfilerFlag = false
  val hasResultIds = false
}

private object Family {
  type Session = SparkSession
  val Converters: scala.collection.JavaConverters.type = scala.collection.JavaConverters
  val hasNameFlags = false

  /** This line has no such setting. */
  def maxBytesPerBatch(conf: SQLConf): Long = 0L

  /** Only a Connect session is isolated, and it has all that it needs. */
  def isolatedSessionId: Option[String] = None

  def variantParts(from: SpecializedGetters, at: Int): InternalRow =
    throw new UnsupportedOperationException("Spark 3.5 has no variants")
}
