package org.apache.spark.sql.sparknode_BUILD

import scala.collection.AbstractIterator

import org.apache.spark.sql.vectorized.{ColumnVector, ColumnarBatch}

/**
 * Runs scalar calls on a scan's batches. Columns that pass through are the scan's own vectors,
 * which it refills. So then only one batch is in flight, and it ends where the scan's does.
 */
private final class ScalarColumns(work: ScalarWork, input: Iterator[ColumnarBatch])
    extends Pulled[ColumnarBatch] {
  private val exchange = new Exchange(work.task)
  private val arguments = work.newArguments()
  private val batchSize = work.newBatchSize()
  private var scanned: ColumnarBatch = _
  private var scannedRows = 0
  private var row = 0

  /** Each batch is kept as the row of `scanned` where it starts. */
  private val batches = new AbstractIterator[Int] {
    def hasNext: Boolean = hasRows
    def next(): Int = {
      val first = row
      batchSize.begin()
      var bytes = 0L
      def canGoOn = if (work.passesColumns) row < scannedRows else hasRows
      while (batchSize.hasRoom(arguments.length, bytes) && canGoOn) {
        append(rowsThatFit(bytes))
        bytes = arguments.byteSize
      }
      first
    }
  }

  private val answers =
    new Answers(exchange, arguments, batches, if (work.passesColumns) 1 else Exchange.Window)

  protected def pull(): ColumnarBatch =
    if (answers.advance()) new ColumnarBatch(work.picks.map(column), answers.count) else null

  private def column(pick: Int): ColumnVector = {
    val first = answers.kept + answers.offset
    if (pick >= work.inputTypes.length) exchange.results(pick - work.inputTypes.length)
    else if (answers.count == scannedRows) scanned.column(pick)
    else new PickedVector(scanned.column(pick), first + _, answers.count)
  }

  private def hasRows: Boolean = {
    while (row == scannedRows && input.hasNext) {
      scanned = input.next()
      scannedRows = scanned.numRows
      row = 0
    }
    row < scannedRows
  }

  /** Judged by the rows so far. A dictionary can make a small vector stand for very many bytes. */
  private def rowsThatFit(bytes: Long): Int = {
    val gathered = arguments.length
    val likely = (batchSize.bytes(gathered) - bytes) * gathered / math.max(bytes, 1L)
    val step = math.min(likely + 1, math.min(8L * gathered + 1, ScalarColumns.MaxStep)).toInt
    math.min(step, math.min(scannedRows - row, batchSize.rows - gathered))
  }

  private def append(count: Int): Unit = {
    for (index <- work.arguments.indices) {
      arguments.fields(index).appendRange(scanned.column(work.arguments(index)), row, row + count)
    }
    arguments.appended(count)
    row += count
  }
}

private object ScalarColumns {
  private val MaxStep = 1024L
}
