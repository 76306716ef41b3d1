package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression
import org.apache.spark.sql.catalyst.planning.PhysicalAggregation
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.execution.{ProjectExec, SparkPlan, SparkStrategy}
import org.apache.spark.sql.types.DataType

/** Plans the nodes that call our functions. Whatever it passes over, Spark plans as Python's. */
private object NodeStrategy extends SparkStrategy {
  def apply(plan: LogicalPlan): Seq[SparkPlan] = {
    if (plan.expressions.exists(Functions.isOurs)) IsolatedSessions.shareAdded()
    (scalars(plan) orElse groups(plan)).toList
  }

  private def scalars(plan: LogicalPlan): Option[SparkPlan] = {
    def planRun(run: CallRun, output: Seq[Attribute]): SparkPlan = {
      IsolatedSessions.shareAdded()
      ScalarPlanner.plan(run, output, planLater(run.base))
    }
    plan match {
      case CallRun(run) => Some(planRun(run, plan.output))
      case Project(list, child @ CallRun(run)) =>
        Some(ProjectExec(list, planRun(run, child.output.filter(plan.references.contains))))
      case _ => None
    }
  }

  private def groups(plan: LogicalPlan): Option[SparkPlan] = plan match {
    case FlatMapGroupsInPandas(key, call: PythonUDF, output, child)
        if packs(Seq(call), child.output) =>
      Some(NodeGroupsExec(call, Seq(key), output, Seq(planLater(child))))

    case cogroup @ FlatMapCoGroupsInPandas(_, _, call: PythonUDF, output, left, right)
        if packs(Seq(call), left.output ++ right.output) &&
          areComparable(cogroup.leftAttributes, cogroup.rightAttributes) =>
      val keys = Seq(cogroup.leftAttributes, cogroup.rightAttributes)
      Some(NodeGroupsExec(call, keys, output, Seq(planLater(left), planLater(right))))

    case MixedReleases(rehosted) => Some(planLater(rehosted))

    case aggregate: Aggregate
        if !plan.isStreaming && aggregate.expressions.exists(Functions.isOurs) =>
      PhysicalAggregation.unapply(aggregate).collect {
        case (grouping, aggregates, results, child) if canAggregate(grouping, aggregates) =>
          NodeAggregateExec(grouping, aggregates, results, planLater(child))
      }

    case _ => None
  }

  private def canAggregate(
      grouping: Seq[NamedExpression],
      aggregates: Seq[AggregateExpression]
  ): Boolean = {
    val calls = aggregates
      .filter(it => !it.isDistinct && it.filter.isEmpty)
      .map(_.aggregateFunction)
      .collect { case call: PythonUDAF =>
        call
      }
    // Session windows are merged by Spark's own operator.
    !grouping.exists(_.metadata.contains(SessionWindow.marker)) &&
    calls.nonEmpty && calls.length == aggregates.length && packs(calls, Nil)
  }

  private def packs(calls: Seq[PythonFuncExpression], columns: Seq[Attribute]): Boolean =
    calls.map(Functions.workerOf).distinct match {
      case Seq(Some(worker)) =>
        worker.takesPackedGroups && Settings.isOperatorOn && calls.forall(Functions.canCross) &&
        columns.forall(it => Types.canCross(it.dataType))
      case _ => false
    }

  private def areComparable(left: Seq[Attribute], right: Seq[Attribute]): Boolean =
    left.corresponds(right)((a, b) => DataType.equalsStructurally(a.dataType, b.dataType, true))
}
