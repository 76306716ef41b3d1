package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.expressions.{Attribute, Literal, SortOrder}
import org.apache.spark.sql.catalyst.expressions.aggregate.{AggregateExpression, AggregateFunction}
import org.apache.spark.sql.catalyst.optimizer.RewriteDistinctAggregates
import org.apache.spark.sql.catalyst.plans.logical.Aggregate

/**
 * Spark's optimiser has a way to make two plain aggregations of one with DISTINCT. It leaves the
 * simplest case to Spark's own operators, unless that has a FILTER.
 */
private object SplitDistinct {
  def apply(aggregate: Aggregate): Aggregate = {
    val all = AggregateCall.allIn(aggregate)
    if (!all.exists(_.isDistinct)) return aggregate
    // The split puts a plain column in the place of an ordering, and fails.
    for (ordered <- all.map(_.aggregateFunction).find(_.children.exists(_.isInstanceOf[SortOrder])))
      throw new UnsupportedOperationException(
        s"[ERR_UNSUPPORTED] ${ordered.prettyName} with an order cannot stand beside an aggregateUdf " +
          "where there is DISTINCT. Use array_join on a sorted collect_list or collect_set."
      )
    RewriteDistinctAggregates.rewrite(aggregate.transformExpressionsUp {
      case it: AggregateExpression if it.filter.isDefined =>
        val guarded = it.aggregateFunction.mapChildren {
          case safe @ (_: Attribute | _: IsReal) => safe
          case computed => AggregateCall.guard(it.filter.get)(computed)
        }
        it.copy(aggregateFunction = guarded.asInstanceOf[AggregateFunction])
      case it: AggregateExpression if it.isDistinct => it.copy(filter = Some(Literal.TrueLiteral))
    })
  }
}
