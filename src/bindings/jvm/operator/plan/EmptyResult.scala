package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{
  Attribute,
  AttributeReference,
  Literal,
  PythonUDAF
}
import org.apache.spark.sql.catalyst.expressions.codegen._
import org.apache.spark.sql.catalyst.expressions.codegen.Block._
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation
import org.apache.spark.sql.execution.{PlanLater, SQLExecution}
import org.apache.spark.sql.types.DataType
import org.apache.spark.util.Utils

/**
 * An aggregate's result over no rows. Spark's optimiser needs it as a constant, to make a join of a
 * correlated subquery, and to split an aggregation that has DISTINCT.
 */
private final class EmptyResult(outcome: Either[Array[Byte], Any]) {

  /** None stands for null. */
  def literal(dataType: DataType, wrap: Any => Any): Option[Literal] = outcome match {
    case Left(failure) => Some(new FailedEmptyResult(failure, dataType))
    case Right(result) => Option(result).map(it => Literal(wrap(it), dataType))
  }
}

/**
 * Stands for it where the function failed, as a mean may, and fails only a row that needs it. Its
 * value equals no other, so no rule takes it for null, zero or false.
 */
private final class FailedEmptyResult(failure: Array[Byte], resultType: DataType)
    extends Literal(null, resultType) {
  override val value: Any = Some("a failure")
  override def foldable: Boolean = false
  override def nullable: Boolean = true
  override def eval(input: InternalRow): Any = throw Utils.deserialize[Throwable](failure)

  override def doGenCode(context: CodegenContext, result: ExprCode): ExprCode = {
    val self = context.addReferenceObj("failed", this, classOf[Literal].getName)
    ExprCode.forNullValue(dataType).copy(code = code"$self.eval(null);")
  }
}

private object EmptyResult {
  private val FunctionsFault = """\[ERR_(FUNCTION_FAILED|VALUE_MISMATCH)\]""".r

  /** Runs a job of one task, as the driver may have no Node. */
  def of(call: PythonUDAF): EmptyResult = {
    val output = Seq(AttributeReference(call.name, call.dataType)())
    val plan =
      NodeAggregateExec(Step.Whole, Nil, Nil, Seq(call), Seq(false), output, noRows)
    IsolatedSessions.shareAdded()
    val outcome = SQLExecution.withSQLConfPropagated(plan.session) {
      val rows = plan.over(plan.session.sparkContext.emptyRDD[InternalRow])
      rows.mapPartitionsInternal(attempt).collect().head
    }
    new EmptyResult(outcome.map(_.get(0, call.dataType)))
  }

  private def noRows = PlanLater(LocalRelation(Seq.empty[Attribute]))

  /** The function's own failure is an answer, which Spark must not log or try again. */
  private def attempt(rows: Iterator[InternalRow]): Iterator[Either[Array[Byte], InternalRow]] =
    try rows.map(row => Right(row.copy())).toList.iterator
    catch {
      case error: Exception if FunctionsFault.findFirstIn(s"${error.getMessage}").isDefined =>
        Iterator(Left(Utils.serialize(error)))
    }
}
