package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.{Final, Partial}
import org.apache.spark.sql.catalyst.optimizer.NormalizeFloatingNumbers
import org.apache.spark.sql.catalyst.planning.PhysicalAggregation
import org.apache.spark.sql.catalyst.plans.logical.Aggregate
import org.apache.spark.sql.execution.{PlanLater, ProjectExec, SparkPlan}
import org.apache.spark.sql.types.BinaryType

/** The operators for an aggregation with no DISTINCT: two if all of ours have `merge`, or one. */
private object AggregateStages {
  def plan(aggregate: Aggregate): SparkPlan = {
    val (named, aggregates, results, child) = PhysicalAggregation.unapply(aggregate).get
    val (ours, builtIns) = aggregates.partition(AggregateCall.of(_).isDefined)
    val found = ours.flatMap(AggregateCall.of)
    // The split's own key already parts real groups from filler. This one lets a merge see which.
    val grouping = named.map(normalised) ++ found.flatMap(_.isReal).distinct
    val keys = grouping.map(_.toAttribute)
    val calls = found.map(_.forWorker).map(MixedReleases.rehost(found.map(_.function)))
    val conditional = found.map(_.isConditional)
    val output = keys ++ (builtIns ++ ours).map(_.resultAttribute)
    val input = PlanLater(child)
    if (!found.forall(it => Functions.merges(it.function))) {
      val whole =
        NodeAggregateExec(Step.Whole, grouping, builtIns, calls, conditional, output, input)
      return ProjectExec(results, whole)
    }

    val states = calls.map(call => AttributeReference(s"${call.name}_state", BinaryType)())
    val folded = keys ++ builtIns.flatMap(_.aggregateFunction.inputAggBufferAttributes) ++ states
    val partials = builtIns.map(_.copy(mode = Partial))
    val fold = NodeAggregateExec(Step.Fold, grouping, partials, calls, conditional, folded, input)
    val finals = builtIns.map(_.copy(mode = Final, filter = None))
    val merges = calls.indices.toList.map(at =>
      calls(at).copy(children = states(at) +: found(at).isReal.toList)
    )
    val hasFiller = found.map(_.isReal.isDefined)
    ProjectExec(
      results,
      NodeAggregateExec(Step.Merge, keys, finals, merges, hasFiller, output, fold)
    )
  }

  /** As beside `count`, a key of -0 comes out as 0. */
  private def normalised(key: NamedExpression): NamedExpression =
    NormalizeFloatingNumbers.normalize(key) match {
      case same: NamedExpression => same
      case other => Alias(other, key.name)(key.exprId)
    }
}
