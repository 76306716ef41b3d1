package org.apache.spark.sql.sparknode_BUILD

/**
 * Says where a scalar task's batches end. Each batch has a fixed cost on both sides, which is most
 * of the time of a very cheap function. So while batches are small and are answered quickly, they
 * grow past `limits.rows` if they may.
 */
private final class BatchSize(limits: BatchLimits, mayGrow: Boolean) {
  private var begun = 0L
  private var begunAt = 0L

  /** The most rows in the present batch. */
  var rows: Int = limits.rows

  /** Called as each batch begins. The first ones are sent without waiting for an answer. */
  def begin(): Unit = {
    val now = System.nanoTime()
    val isQuick = mayGrow && begun > Exchange.Window && now - begunAt < BatchSize.QuickNanos
    rows = math.max(limits.rows, if (isQuick) math.min(2 * rows, BatchSize.MostRows) else rows / 2)
    begun += 1
    begunAt = now
  }

  /** The most bytes in a batch that has this many rows. */
  def bytes(gathered: Int): Long =
    if (gathered < limits.rows) limits.bytes else math.min(limits.bytes, BatchSize.SmallBytes)

  def hasRoom(gathered: Int, size: Long): Boolean = gathered < rows && size < bytes(gathered)
}

private object BatchSize {
  private val QuickNanos = 50L * 1000 * 1000
  private val MostRows = 64 * 1024
  private val SmallBytes = 1000L * 1000
}
