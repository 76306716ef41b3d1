package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.TaskContext
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate._
import org.apache.spark.sql.execution.aggregate.AggregationIterator

/** Computes the built-in aggregates that stand beside ours, with the code of Spark's operators. */
private final class BuiltIns(
    keys: Seq[Attribute],
    input: Seq[Attribute],
    aggregates: Seq[AggregateExpression]
) extends AggregationIterator(
      TaskContext.getPartitionId(),
      keys,
      BuiltIns.inputOf(keys, input, aggregates),
      aggregates,
      aggregates.map(_.resultAttribute),
      keys.length,
      keys ++ aggregates.map(_.resultAttribute),
      (expressions, columns) => MutableProjection.create(expressions, columns)
    ) {
  private val bufferTypes = aggregateFunctions.toList.flatMap(_.aggBufferAttributes.map(_.dataType))
  val isNone: Boolean = aggregates.isEmpty

  /** Whether a buffer holds objects of any size, as that of `collect_list` does. */
  def holdsObjects: Boolean = aggregateFunctions.exists(_.isInstanceOf[TypedImperativeAggregate[_]])

  def newBuffer(): InternalRow = if (isNone) InternalRow.empty
  else {
    val buffer = new SpecificInternalRow(bufferTypes)
    initializeBuffer(buffer)
    buffer
  }

  def add(buffer: InternalRow, row: InternalRow): Unit = if (!isNone) processRow(buffer, row)

  /** The key, and then the results or, in a partial step, the buffer. The row is used again. */
  def result(key: UnsafeRow, buffer: InternalRow): UnsafeRow =
    if (isNone) key else generateOutput(key, buffer)

  // Spark's class is also an iterator, which this does not use.
  def hasNext: Boolean = false
  def next(): UnsafeRow = throw new NoSuchElementException
}

private object BuiltIns {

  /** Buffers are found by position, since each copy of a function has attributes of its own. */
  private def inputOf(
      keys: Seq[Attribute],
      input: Seq[Attribute],
      aggregates: Seq[AggregateExpression]
  ): Seq[Attribute] =
    if (!aggregates.exists(_.mode == Final)) input
    else keys ++ aggregates.flatMap(_.aggregateFunction.inputAggBufferAttributes)
}
