package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression
import org.apache.spark.sql.catalyst.expressions.codegen.{CodegenContext, ExprCode, TrueLiteral}
import org.apache.spark.sql.catalyst.plans.logical.{Aggregate, LogicalPlan}
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.types.{BooleanType, DataType, StructType}

/**
 * Makes our aggregates ready for Spark's split of an aggregation with DISTINCT, which comes later.
 *
 * The split takes a null result to mean that there were no rows, and puts the result over no rows
 * in its place. Ours may be null for any rows, so each goes in a struct that is never null.
 *
 * It also runs the aggregates without DISTINCT over filler groups, whose arguments are all null,
 * and drops those results. A function may fail on them, so `IsReal` lets the worker pass them over.
 */
private object BoxedResults extends Rule[LogicalPlan] {
  private val Field = "result"

  def typeFor(result: DataType): DataType = new StructType().add(Field, result)

  def apply(plan: LogicalPlan): LogicalPlan = plan.transformUp {
    case aggregate: Aggregate if !aggregate.isStreaming =>
      val boxed = aggregate.transformExpressionsUp {
        case call @ AggregateExpression(NodeAggregate(it, children, Form.AsWritten), _, _, _, _) =>
          val marked = if (call.isDistinct) children else children :+ IsReal()
          val box = call.copy(aggregateFunction = NodeAggregate(it, marked, Form.Boxed))
          // Spark would prune the call's arguments if a field of its result were a field's field.
          KnownNullable(GetStructField(box, 0))
      }
      // Adaptive execution takes the rows of a stage inside a node for the most that the node can
      // give. Without keys that may be none for one, so the split must show in the logical plan.
      val splitsNow = (boxed ne aggregate) && boxed.groupingExpressions.isEmpty
      if (splitsNow) SplitDistinct(boxed) else boxed
  }

  /** Gives each call its own type again, and makes a box only where the plan passes one on. */
  def open(aggregate: Aggregate): Aggregate = aggregate.transformExpressionsDown {
    case KnownNullable(GetStructField(Opened(call), _, _)) => call
    case Opened(call) => CreateNamedStruct(Seq(Literal(Field), call))
  }

  /** A boxed call may be another build's. */
  private object Opened {
    def unapply(boxed: AggregateExpression): Option[AggregateExpression] =
      AggregateCall.of(boxed).map(_.function).filter(_.dataType != boxed.dataType).map { it =>
        val aggregator =
          Aggregator(it.name, it.func, it.dataType, it.udfDeterministic, it.children.length)
        val children = boxed.aggregateFunction.children
        boxed.copy(aggregateFunction = NodeAggregate(aggregator, children, Form.Planned))
      }
  }
}

/** True, but no constant. So the split makes a column of it, which is null in the filler groups. */
private final case class IsReal() extends LeafExpression {
  def dataType: DataType = BooleanType
  def nullable: Boolean = false
  def eval(input: InternalRow): Any = true

  protected def doGenCode(context: CodegenContext, code: ExprCode): ExprCode =
    ExprCode.forNonNullValue(TrueLiteral)
}
