package org.apache.spark.sql.sparknode_BUILD

import scala.collection.AbstractIterator

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{BoundReference, JoinedRow, UnsafeProjection}
import org.apache.spark.sql.vectorized.ColumnarBatchRow

/** Runs scalar calls on rows. A batch is limited by the size of whole rows, and not of arguments. */
private final class ScalarRows(work: ScalarWork, input: Iterator[InternalRow])
    extends AbstractIterator[InternalRow] {
  private val exchange = new Exchange(work.task)
  private val arguments = work.newArguments()
  private val passes = work.passesColumns

  private val batches = new AbstractIterator[RowStore] {
    private val batchSize = work.newBatchSize()
    private val toUnsafe = new ToUnsafe(work.inputTypes)
    private val stores = Array.fill(Exchange.Window)(new RowStore(work.inputTypes.length))
    private var turn = 0

    def hasNext: Boolean = input.hasNext
    def next(): RowStore = {
      turn = (turn + 1) % stores.length
      val store = stores(turn)
      store.clear()
      batchSize.begin()
      var bytes = 0L
      while (batchSize.hasRoom(arguments.length, bytes) && input.hasNext) {
        val row = toUnsafe(input.next())
        arguments.appendRow(row, work.arguments)
        if (passes) store.add(row)
        bytes += row.getSizeInBytes
      }
      store
    }
  }

  private val answers = new Answers(exchange, arguments, batches, Exchange.Window)
  private val result = new ColumnarBatchRow(exchange.results)
  private val joined = new JoinedRow().withRight(result)
  private var store: RowStore = _
  private var row = 0

  private val project = {
    val types = work.inputTypes ++ work.task.resultTypes
    val skipped = if (passes) 0 else work.inputTypes.length
    UnsafeProjection.create(
      work.picks.toList.map(at => BoundReference(at - skipped, types(at), true))
    )
  }

  def hasNext: Boolean = row < answers.count || {
    row = 0
    val hasMore = answers.advance()
    if (hasMore) store = answers.kept
    hasMore
  }

  def next(): InternalRow = {
    if (!hasNext) throw new NoSuchElementException
    result.rowId = row
    row += 1
    project(if (passes) joined.withLeft(store.take()) else result)
  }
}
