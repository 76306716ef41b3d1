package org.apache.spark.sql.sparknode_BUILD

import java.util.function.Supplier

import org.apache.spark.api.python.PythonFunction
import org.apache.spark.sql.{Column, SparkSession}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.analysis.TypeCheckResult
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateFunction
import org.apache.spark.sql.catalyst.expressions.codegen.{CodegenContext, ExprCode}
import org.apache.spark.sql.execution.python.UserDefinedPythonFunction
import org.apache.spark.sql.types.{DataType, StructType}

/** An `aggregateUdf`, apart from the arguments themselves. */
private final case class Aggregator(
    name: String,
    function: PythonFunction,
    dataType: DataType,
    isDeterministic: Boolean,
    arity: Int
) {
  def call(arguments: Seq[Expression]): PythonUDAF =
    PythonUDAF(name, function, dataType, arguments, isDeterministic)

  @transient lazy val overNoRows: EmptyResult = EmptyResult.of(call(Nil))
}

/** What a `NodeAggregate` gives, on its way through a plan. See `BoxedResults`. */
private sealed trait Form
private object Form {
  case object AsWritten extends Form
  case object Boxed extends Form

  /** Out of its box again, and no longer asked for its result over no rows. */
  case object Planned extends Form
}

/**
 * A call of an `aggregateUdf`. Spark's analyser and optimiser single out Python's aggregates, and
 * treat this one as they treat `count`. Only `AggregatePlanner` can run it.
 *
 * The child after the arguments says whether a row counts, and starts as true. A pivot hides the
 * rows of other cells by making every child null, which a function would otherwise take for null
 * arguments. `BoxedResults` may add `IsReal` after that.
 *
 * The planner that comes first may be another build's, so it knows a call by `Supplier`.
 */
private final case class NodeAggregate(
    aggregator: Aggregator,
    children: Seq[Expression],
    form: Form = Form.AsWritten
) extends AggregateFunction
    with Supplier[PythonUDAF] {
  private def arguments: Seq[Expression] = children.take(aggregator.arity)

  def get(): PythonUDAF = aggregator.call(arguments)

  def dataType: DataType =
    if (form == Form.Boxed) BoxedResults.typeFor(aggregator.dataType) else aggregator.dataType
  def nullable: Boolean = true
  override lazy val deterministic: Boolean =
    aggregator.isDeterministic && children.forall(_.deterministic)
  override def defaultResult: Option[Literal] = form match {
    case Form.AsWritten => aggregator.overNoRows.literal(dataType, identity)
    case Form.Boxed => aggregator.overNoRows.literal(dataType, InternalRow(_))
    case Form.Planned => None
  }

  /** A column may end up in a session that its binding has never seen. */
  override def checkInputDataTypes(): TypeCheckResult = {
    SparkSession.getActiveSession.filter(_.isInstanceOf[Family.Session]).foreach(Hooks.addRules)
    TypeCheckResult.TypeCheckSuccess
  }

  def aggBufferSchema: StructType = StructType(Nil)
  def aggBufferAttributes: Seq[AttributeReference] = Nil

  // Only Spark's own operators ask for these.
  def inputAggBufferAttributes: Seq[AttributeReference] = throw misplaced
  override def eval(input: InternalRow): Any = throw misplaced
  override protected def doGenCode(context: CodegenContext, code: ExprCode): ExprCode =
    throw misplaced

  private def misplaced = new UnsupportedOperationException(
    s"[ERR_UNSUPPORTED] An aggregateUdf ($prettyName) cannot run in a stream's " +
      "aggregation or in observe(). Gather the values with collect_list, and call a udf on that. " +
      "See docs/spark-traps.md#an-aggregate-in-a-stream in spark-node."
  )

  override def prettyName: String = aggregator.name
  override def toString: String = sql(false)
  override def sql: String = sql(false)
  override def toAggString(isDistinct: Boolean): String = sql(isDistinct)

  /** A result column's name, as Spark gives it for a Python aggregate. */
  override def sql(isDistinct: Boolean): String =
    arguments.mkString(s"$prettyName(${if (isDistinct) "DISTINCT " else ""}", ", ", ")")

  override protected def withNewChildrenInternal(newChildren: IndexedSeq[Expression]): Expression =
    copy(children = newChildren)
}

/** What a binding applies to columns, or registers for SQL, in place of Spark's own. */
private final class AggregateBuilder(plain: UserDefinedPythonFunction)
    extends UserDefinedPythonFunction(
      plain.name,
      plain.func,
      plain.dataType,
      plain.pythonEvalType,
      plain.udfDeterministic
    ) {

  /** Spark's own operator takes a named argument to the worker, which refuses it. */
  override def builder(arguments: Seq[Expression]): Expression =
    if (arguments.exists(_.isInstanceOf[NamedArgumentExpression])) super.builder(arguments)
    else {
      val aggregator = Aggregator(name, func, dataType, udfDeterministic, arguments.length)
      NodeAggregate(aggregator, arguments.toList :+ Literal.TrueLiteral)
    }

  override def fromUDFExpr(call: Expression): Column = super.fromUDFExpr(call match {
    case ours: NodeAggregate => ours.toAggregateExpression()
    case other => other
  })
}
