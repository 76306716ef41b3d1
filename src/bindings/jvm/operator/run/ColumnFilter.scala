package org.apache.spark.sql.sparknode_BUILD

import scala.util.Try

import org.apache.spark.TaskContext
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.codegen.GeneratePredicate
import org.apache.spark.sql.execution.metric.SQLMetric
import org.apache.spark.sql.vectorized.{ColumnVector, ColumnarBatch}

/** Keeps the columns at `ordinals`, of the rows that meet all `conditions`. */
private final class ColumnFilter(conditions: Seq[Expression], ordinals: Array[Int], kept: SQLMetric)
    extends Serializable {

  /** Says whether a row of a batch meets one condition. */
  private type Test = ColumnarBatch => Int => Boolean

  def apply(batches: Iterator[ColumnarBatch]): Iterator[ColumnarBatch] = {
    // As in Spark's filter, a condition sees only rows that passed the tests for null and the
    // conditions before it, so `b != 0 AND a / b > 1` cannot fail.
    val nullTests = conditions.collect { case IsNotNull(column: BoundReference) => column.ordinal }
    val others = conditions.filter {
      case IsNotNull(_: BoundReference) => false
      case _ => true
    }
    val tests = nullTests.map(isNotNull) ++ others.map(compile)
    var rows = Array.emptyIntArray
    batches.map { batch =>
      if (rows.length < batch.numRows) rows = new Array[Int](batch.numRows)
      val picked = rows
      var count = 0
      while (count < batch.numRows) {
        picked(count) = count
        count += 1
      }
      for (test <- tests) count = narrow(picked, count, test(batch))
      kept.add(count.toLong)
      def pick(whole: ColumnVector): ColumnVector =
        if (count == batch.numRows) whole else new PickedVector(whole, picked(_), count)
      new ColumnarBatch(ordinals.map(ordinal => pick(batch.column(ordinal))), count)
    }
  }

  private def isNotNull(ordinal: Int): Test = batch => {
    val column = batch.column(ordinal)
    row => !column.isNullAt(row)
  }

  /** `Predicate.create` would compute a repeated part before the `OR` that guards it. */
  private def compile(condition: Expression): Test = {
    val predicate =
      Try(GeneratePredicate.generate(condition)).getOrElse(Predicate.createInterpreted(condition))
    predicate.initialize(TaskContext.getPartitionId())
    batch => row => predicate.eval(batch.getRow(row))
  }

  private def narrow(rows: Array[Int], count: Int, isKept: Int => Boolean): Int = {
    var left = 0
    var at = 0
    while (at < count) {
      rows(left) = rows(at)
      if (isKept(rows(at))) left += 1
      at += 1
    }
    left
  }
}
