package org.apache.spark.sql.sparknode_BUILD

import java.util.function.Supplier

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression

/** One of our aggregates in the form that Spark has for Python's, and the rows that it takes. */
private final case class AggregateCall(function: PythonUDAF, condition: Option[Expression]) {

  /** A worker takes the condition as a last argument, and nulls for a row that fails it. */
  def forWorker: PythonUDAF = condition.fold(function) { test =>
    function.copy(children = function.children.map(AggregateCall.guard(test)) :+ test)
  }
}

private object AggregateCall {

  /** None for a built-in aggregate, or one of Python's. */
  def of(aggregate: AggregateExpression): Option[AggregateCall] = {
    val found = aggregate.aggregateFunction match {
      case released: PythonUDAF => Some((released, Literal.TrueLiteral))
      case ours: Supplier[_] =>
        Some(ours.get).collect { case function: PythonUDAF => (function, ours.children.last) }
      case _ => None
    }
    found.collect {
      case (function, counts) if Functions.workerOf(function).isDefined =>
        val tests = (aggregate.filter.toList :+ counts).filter(_ != Literal.TrueLiteral)
        AggregateCall(function, tests.reduceOption[Expression](And))
    }
  }

  /** Whether it is a `NodeAggregate`, of any build. */
  def needsPlanner(expression: Expression): Boolean = expression match {
    case aggregate: AggregateExpression =>
      !aggregate.aggregateFunction.isInstanceOf[PythonUDAF] && of(aggregate).isDefined
    case _ => false
  }

  /** Gives our calls to Spark's own operators, which know nothing of conditions. */
  val asPython: PartialFunction[Expression, Expression] = {
    case aggregate: AggregateExpression if needsPlanner(aggregate) =>
      aggregate.copy(aggregateFunction = of(aggregate).get.function)
  }

  /** An argument may fail on the very rows that a FILTER leaves out. */
  def guard(test: Expression)(argument: Expression): Expression =
    if (argument.foldable) argument else If(test, argument, Literal(null, argument.dataType))
}
