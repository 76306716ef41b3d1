package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.execution.{ProjectExec, SparkPlan, SparkStrategy}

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
      case FileColumns(moved) => Some(planLater(moved))
      case CallRun(run) => Some(planRun(run, plan.output))
      case Project(list, child @ CallRun(run)) =>
        Some(ProjectExec(list, planRun(run, child.output.filter(plan.references.contains))))
      case _ => None
    }
  }

  private def groups(plan: LogicalPlan): Option[SparkPlan] = plan match {
    case FlatMapGroupsInPandas(key, call: PythonUDF, output, child)
        if Settings.isOperatorOn && packs(call, child.output) =>
      Some(NodeGroupsExec(call, Seq(key), output, Seq(planLater(child))))

    case cogroup @ FlatMapCoGroupsInPandas(_, _, call: PythonUDF, output, left, right)
        if packs(call, left.output ++ right.output) =>
      val keys = CogroupKeys.comparable(cogroup.leftAttributes, cogroup.rightAttributes)
      val suitsSpark = keys.flatten.forall(_.isInstanceOf[Attribute])
      if (suitsSpark && !Settings.isOperatorOn) None
      else Some(NodeGroupsExec(call, keys, output, Seq(planLater(left), planLater(right))))

    case AggregatePlanner(planned) => Some(planned)

    case MixedReleases(rehosted) => Some(planLater(rehosted))

    case _ => None
  }

  private def packs(call: PythonUDF, columns: Seq[Attribute]): Boolean =
    Functions.workerOf(call).exists(_.takesPackedGroups) &&
      Functions.canCross(call) && columns.forall(it => Types.canCross(it.dataType))
}
