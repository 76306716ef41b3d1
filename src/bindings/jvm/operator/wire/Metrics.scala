package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.SparkContext
import org.apache.spark.sql.execution.metric.{SQLMetric, SQLMetrics}

/** What Spark's SQL page shows. A worker adds to any of these by its key. */
private object Metrics {
  val RowsSent = "rowsSent"
  val RowsReceived = "numOutputRows"
  val BytesSent = "bytesSent"
  val BytesReceived = "bytesReceived"

  def create(context: SparkContext): Map[String, SQLMetric] = Map(
    RowsSent -> SQLMetrics.createMetric(context, "rows sent to the worker"),
    RowsReceived -> SQLMetrics.createMetric(context, "number of output rows"),
    BytesSent -> SQLMetrics.createSizeMetric(context, "data sent to the worker"),
    BytesReceived -> SQLMetrics.createSizeMetric(context, "data returned from the worker"),
    "rowsFailed" -> SQLMetrics.createMetric(context, "rows that failed"),
    "retries" -> SQLMetrics.createMetric(context, "retries"),
    "workerNanos" -> SQLMetrics.createNanoTimingMetric(context, "time in the worker")
  )
}
