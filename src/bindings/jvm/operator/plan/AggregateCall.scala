package org.apache.spark.sql.sparknode_BUILD

import java.util.function.Supplier

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan
import org.apache.spark.sql.types.BooleanType

/**
 * One of our aggregates in the form that Spark has for Python's, and the rows that it takes.
 * `isReal` is a column that is null in filler groups, if there may be any.
 */
private final case class AggregateCall(
    function: PythonUDAF,
    condition: Option[Expression],
    isReal: Option[Attribute]
) {
  def isConditional: Boolean = condition.isDefined || isReal.isDefined

  /**
   * A worker takes the condition as a last argument, and nulls for a row that fails it. Only in a
   * filler group is the condition itself null.
   */
  def forWorker: PythonUDAF = {
    val arguments =
      condition.fold(function.children)(it => function.children.map(AggregateCall.guard(it)))
    val counts = condition.map(it => Coalesce(Seq(it, Literal.FalseLiteral)))
    val last =
      isReal.map(real => counts.fold[Expression](real)(If(real, _, Literal(null, BooleanType))))
    function.copy(children = arguments ++ last.orElse(counts))
  }
}

private object AggregateCall {

  /** None for a built-in aggregate, or one of Python's. */
  def of(aggregate: AggregateExpression): Option[AggregateCall] = {
    val found = aggregate.aggregateFunction match {
      case released: PythonUDAF => Some(released)
      case ours: Supplier[_] => Some(ours.get).collect { case function: PythonUDAF => function }
      case _ => None
    }
    found.filter(Functions.workerOf(_).isDefined).map { function =>
      val (counts, mark) =
        aggregate.aggregateFunction.children.drop(function.children.length).splitAt(1)
      val tests = (aggregate.filter ++ counts).filter(_ != Literal.TrueLiteral)
      val isReal = mark.collectFirst { case column: Attribute => column }
      AggregateCall(function, tests.reduceOption[Expression](And), isReal)
    }
  }

  /** Built-in ones too. */
  def allIn(plan: LogicalPlan): Seq[AggregateExpression] =
    plan.expressions.flatMap(_.collect { case aggregate: AggregateExpression => aggregate })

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
