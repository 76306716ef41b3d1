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

/** Stands at the first row of an input that has not yet been sent. */
private final class GroupSide(shape: SideShape, input: Iterator[InternalRow], isLarge: Boolean) {
  private val toUnsafe = new ToUnsafe(shape.inputTypes)
  private val toKey = projection(shape.keys)
  private val plain = shape.columns.collect { case column: BoundReference => column.ordinal }
  private val compute =
    if (plain.length == shape.columns.length) null else projection(shape.columns)
  private val ordinals = (if (compute == null) plain else shape.columns.indices).toArray
  private var row: UnsafeRow = _

  val rows = new StructWriter(shape.columns.map(it => ColumnWriter(it.dataType, isLarge)).toArray)
  val pieces = new ArrayWriter(rows)

  /** Null at the end of the input. */
  var key: UnsafeRow = _
  advance()

  /** Appends the row to `rows`, moves on, and gives the bytes that it took. */
  def take(): Int = {
    val taken = if (compute == null) row else compute(row)
    rows.appendRow(taken, ordinals)
    val size = taken.getSizeInBytes
    advance()
    size
  }

  private def advance(): Unit = {
    row = if (input.hasNext) toUnsafe(input.next()) else null
    key = if (row == null) null else toKey(row)
  }

  private def projection(expressions: Seq[Expression]): UnsafeProjection = {
    val created = UnsafeProjection.create(expressions)
    created.initialize(TaskContext.getPartitionId())
    created
  }
}
