package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.expressions.{CreateNamedStruct, GetStructField, Literal}
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression
import org.apache.spark.sql.catalyst.plans.logical.{Aggregate, LogicalPlan}
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.types.{DataType, StructType}

/**
 * When Spark splits an aggregation that has DISTINCT, it takes a null result to mean that there
 * were no rows, and puts the result over no rows in its place. Ours may be null for any rows. So
 * this rule, which runs before the split, puts each in a struct that is never null.
 */
private object BoxedResults extends Rule[LogicalPlan] {
  private val Field = "result"

  def typeFor(result: DataType): DataType = new StructType().add(Field, result)

  def apply(plan: LogicalPlan): LogicalPlan = plan.transformUp { case aggregate: Aggregate =>
    aggregate.transformExpressionsUp {
      case call @ AggregateExpression(ours @ NodeAggregate(_, _, Form.AsWritten), _, _, _, _) =>
        GetStructField(call.copy(aggregateFunction = ours.copy(form = Form.Boxed)), 0)
    }
  }

  /** Gives each call its own type again, and makes a box only where the plan passes one on. */
  def open(aggregate: Aggregate): Aggregate = aggregate.transformExpressionsDown {
    case GetStructField(Opened(call), _, _) => call
    case Opened(call) => CreateNamedStruct(Seq(Literal(Field), call))
  }

  /** A boxed call may be another build's. */
  private object Opened {
    def unapply(boxed: AggregateExpression): Option[AggregateExpression] =
      AggregateCall.of(boxed).map(_.function).filter(_.dataType != boxed.dataType).map { it =>
        val aggregator = Aggregator(it.name, it.func, it.dataType, it.udfDeterministic)
        val children = boxed.aggregateFunction.children
        boxed.copy(aggregateFunction = NodeAggregate(aggregator, children, Form.Planned))
      }
  }
}
