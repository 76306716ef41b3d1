package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.TaskContext
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.types.DataType

/** An input that is sorted by `keys`, and the `columns` of it that cross. Both are bound to it. */
private final case class SideShape(
    inputTypes: Seq[DataType],
    keys: Seq[Expression],
    columns: Seq[Expression]
)

private object SideShape {
  def projection(expressions: Seq[Expression]): UnsafeProjection = {
    val created = UnsafeProjection.create(expressions)
    created.initialize(TaskContext.getPartitionId())
    created
  }
}

/** The columns that cross. Where none is computed, they are read from the input's own row. */
private final class CrossingColumns(shape: SideShape) {
  private val plain = shape.columns.collect { case column: BoundReference => column.ordinal }
  private val compute =
    if (plain.length == shape.columns.length) null else SideShape.projection(shape.columns)

  /** Their places in what `of` gives. */
  val ordinals: Array[Int] = (if (compute == null) plain else shape.columns.indices).toArray

  def of(row: UnsafeRow): UnsafeRow = if (compute == null) row else compute(row)

  def newWriters(isLarge: Boolean): Array[ColumnWriter] =
    shape.columns.map(it => ColumnWriter(it.dataType, isLarge)).toArray
}

/** Stands at the first row of an input that has not yet been sent. */
private final class GroupSide(shape: SideShape, input: Iterator[InternalRow], isLarge: Boolean) {
  private val toUnsafe = new ToUnsafe(shape.inputTypes)
  private val toKey = SideShape.projection(shape.keys)
  private val columns = new CrossingColumns(shape)

  val rows = new StructWriter(columns.newWriters(isLarge))
  val pieces = new ArrayWriter(rows)

  /** Both are null at the end of the input. */
  var row: UnsafeRow = _
  var key: UnsafeRow = _
  advance()

  /** Appends the row to `rows`, moves on, and gives the bytes that it took. */
  def take(): Int = {
    val taken = columns.of(row)
    rows.appendRow(taken, columns.ordinals)
    val size = taken.getSizeInBytes
    advance()
    size
  }

  private def advance(): Unit = {
    row = if (input.hasNext) toUnsafe(input.next()) else null
    key = if (row == null) null else toKey(row)
  }
}
