package org.apache.spark.sql.sparknode_BUILD

import scala.collection.AbstractIterator

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{BoundReference, UnsafeRow}
import org.apache.spark.sql.types.BooleanType
import org.apache.spark.sql.vectorized.{ColumnVector, ColumnarBatch, ColumnarBatchRow}

/** A partition's rows, of which those that are to be sent have their `arguments` gathered. */
private abstract class FoldInput(shape: SideShape, isLarge: Boolean)
    extends AbstractIterator[InternalRow] {
  protected final val columns = new CrossingColumns(shape)
  final val arguments: Array[ColumnWriter] = columns.newWriters(isLarge)

  /** Takes the row that `next` last gave, and gives its bytes. */
  def gather(): Int

  /** Makes `arguments` hold all that has been gathered. */
  def flush(): Unit = ()
}

private final class RowsToFold(shape: SideShape, isLarge: Boolean, rows: Iterator[InternalRow])
    extends FoldInput(shape, isLarge) {
  private val toUnsafe = new ToUnsafe(shape.inputTypes)
  private var row: UnsafeRow = _

  def hasNext: Boolean = rows.hasNext
  def next(): InternalRow = {
    row = toUnsafe(rows.next())
    row
  }

  def gather(): Int = {
    val sent = columns.of(row)
    var index = 0
    while (index < arguments.length) {
      arguments(index).append(sent, columns.ordinals(index))
      index += 1
    }
    sent.getSizeInBytes
  }
}

/** Reads keys from a scan's own vectors, and copies arguments from them a run at a time. */
private final class ColumnsToFold(
    shape: SideShape,
    isLarge: Boolean,
    batches: Iterator[ColumnarBatch]
) extends FoldInput(shape, isLarge) {
  private val rowBytes = shape.columns.map(it => Types.width(it.dataType)).sum + Integer.BYTES
  private val vectors = new Array[ColumnVector](shape.inputTypes.length)
  private val row = new ColumnarBatchRow(vectors)
  private var count = 0
  private var at = 0
  private var runStart = 0
  private var runEnd = 0

  def hasNext: Boolean = at < count || advance()
  def next(): InternalRow = {
    row.rowId = at
    at += 1
    row
  }

  def gather(): Int = {
    if (runEnd != row.rowId) {
      flush()
      runStart = row.rowId
    }
    runEnd = at
    rowBytes
  }

  override def flush(): Unit = if (runStart < runEnd) {
    for (index <- arguments.indices) {
      arguments(index).appendRange(vectors(columns.ordinals(index)), runStart, runEnd)
    }
    runStart = runEnd
  }

  /** A scan fills its vectors again as soon as it is asked whether it has more. */
  private def advance(): Boolean = {
    flush()
    while (at == count && batches.hasNext) {
      val batch = batches.next()
      for (index <- vectors.indices) vectors(index) = batch.column(index)
      count = batch.numRows
      at = 0
      runStart = 0
      runEnd = 0
    }
    at < count
  }
}

private object ColumnsToFold {

  /** Arguments of a fixed width let it know a batch's bytes before it has copied them. */
  def suits(shape: SideShape): Boolean =
    shape.inputTypes.forall(it => Types.suitsVectors(it) && Types.survivesCopy(it)) &&
      shape.columns.forall { column =>
        column.isInstanceOf[BoundReference] &&
        (Types.width(column.dataType) > 0 || column.dataType == BooleanType)
      }
}
