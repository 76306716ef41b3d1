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
private class EmptyResult(result: Any, resultType: DataType) extends Literal(result, resultType)

/**
 * Stands for it where the function failed, as a mean may, and fails only a row that needs it. Its
 * value equals no other, so no rule takes it for null, zero or false.
 */
private final class FailedEmptyResult(failure: Array[Byte], resultType: DataType)
    extends EmptyResult(null, resultType) {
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

  /** Runs a job of one task, as the driver may have no Node. None stands for null. */
  def of(call: PythonUDAF): Option[Literal] = {
    val output = Seq(AttributeReference(call.name, call.dataType)())
    val plan =
      NodeAggregateExec(Step.Whole, Nil, Nil, Seq(call), Seq(false), output, noRows)
    IsolatedSessions.shareAdded()
    SQLExecution.withSQLConfPropagated(plan.session) {
      val rows = plan.over(plan.session.sparkContext.emptyRDD[InternalRow])
      rows.mapPartitionsInternal(attempt).collect().head
    } match {
      case Left(failure) => Some(new FailedEmptyResult(failure, call.dataType))
      case Right(row) if row.isNullAt(0) => None
      case Right(row) => Some(new EmptyResult(row.get(0, call.dataType), call.dataType))
    }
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
