package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.SparkSession
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate._
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.execution.{PlanLater, SparkPlan}
import org.apache.spark.sql.execution.aggregate.UpdatingSessionsExec

/** Plans the aggregations and windows that hold a `NodeAggregate`. */
private object AggregatePlanner {
  def unapply(plan: LogicalPlan): Option[SparkPlan] = plan match {
    case _ if plan.isStreaming => None
    case window: Window if holdsOurs(window) =>
      Some(physical(apart(window), window.child, PlanLater(window.child)))
    case aggregate: Aggregate if holdsOurs(aggregate) => Some(planAggregate(aggregate))
    case _ => None
  }

  private def holdsOurs(plan: LogicalPlan): Boolean =
    plan.expressions.exists(_.exists(AggregateCall.needsPlanner))

  private def planAggregate(aggregate: Aggregate): SparkPlan = {
    val child = aggregate.child
    val all = AggregateCall.allIn(aggregate)
    val calls = all.flatMap(AggregateCall.of)
    if (all.exists(it => it.aggregateFunction.isInstanceOf[PythonUDAF] && !isOurs(it)))
      refuse(
        "[ERR_FUSED_WITH_PYTHON] An aggregateUdf and a Python aggregate cannot be in one " +
          "aggregation. Compute them apart, and join the results."
      )
    val suitsSpark = calls.length == all.length && !all.exists(_.isDistinct) &&
      calls.forall(!_.isConditional)
    val uncrossable = calls.map(_.function).find(!Functions.canCross(_))
    // Without keys, Spark's own operator gives no row for no rows.
    val isTurnedOff = !Settings.isOperatorOn && aggregate.groupingExpressions.nonEmpty
    if (suitsSpark && (isTurnedOff || uncrossable.isDefined)) {
      return physical(asPython(BoxedResults.open(aggregate)), child, PlanLater(child))
    }
    for (call <- uncrossable)
      refuse(
        s"[ERR_UNSUPPORTED_TYPE] ${call.name} takes a type that spark-node does not support, or a " +
          "struct with two fields of one name. Convert the column in Spark."
      )
    // With keys no group is empty, so no job need find that result for a box.
    val hasKeys = aggregate.groupingExpressions.nonEmpty
    val split = SplitDistinct(if (hasKeys) BoxedResults.open(aggregate) else aggregate)
    val input = withSessions(aggregate.groupingExpressions, PlanLater(child))
    physical(split, child, input)
  }

  private def isOurs(aggregate: AggregateExpression): Boolean =
    AggregateCall.of(aggregate).isDefined

  private def asPython(plan: LogicalPlan): LogicalPlan = {
    val lowered = plan.transformExpressions(AggregateCall.asPython)
    MixedReleases.unapply(lowered).getOrElse(lowered)
  }

  /**
   * Plans the nodes above `base` at once. Adaptive execution looks for each stage's logical node in
   * the plan that it has, so these, which are not in it, must never get a stage of their own.
   */
  private def physical(plan: LogicalPlan, base: LogicalPlan, input: SparkPlan): SparkPlan = {
    if (plan eq base) return input
    val planner = SparkSession.active.asInstanceOf[Family.Session].sessionState.planner
    val planned = plan match {
      case aggregate: Aggregate if holdsOurs(aggregate) =>
        AggregateStages.plan(BoxedResults.open(aggregate))
      case _: Aggregate => planner.Aggregation(plan).head
      case _: Window => planner.Window(plan).head
      case _ => planner.BasicOperators(plan).head
    }
    planned.transformUp { case PlanLater(child) => physical(child, base, input) }
  }

  /** Spark runs a window's Python aggregates in an operator that takes no other function. */
  private def apart(window: Window): LogicalPlan = {
    for (aggregate <- AggregateCall.allIn(window); call <- AggregateCall.of(aggregate)) {
      if (aggregate.isDistinct || call.condition.isDefined)
        refuse(
          s"[ERR_UNSUPPORTED] ${call.function.name} cannot have DISTINCT or FILTER over a window. " +
            "Gather the values with collect_set or collect_list over it, and call a udf on that."
        )
    }
    val (ours, others) = window.windowExpressions.partition(_.exists(AggregateCall.needsPlanner))
    val below = if (others.isEmpty) window.child else window.copy(windowExpressions = others)
    Project(window.output, asPython(window.copy(windowExpressions = ours, child = below)))
  }

  /** Gives each row the whole of its session window, which is then a key like any other. */
  private def withSessions(grouping: Seq[Expression], input: SparkPlan): SparkPlan = {
    val keys = grouping.collect { case key: Attribute => key }
    keys.find(_.metadata.contains(SessionWindow.marker)).fold(input) { session =>
      UpdatingSessionsExec(false, None, keys, session, input)
    }
  }

  private def refuse(message: String): Nothing = throw new UnsupportedOperationException(message)
}
