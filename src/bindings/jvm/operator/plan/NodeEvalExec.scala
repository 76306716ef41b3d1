package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.api.python.PythonEvalType
import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.execution._
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.vectorized.ColumnarBatch

/**
 * Runs scalar and vector calls, whose arguments are columns of `child`, in one worker. Each of
 * `output` is the one of `passed ++ calls` that `picks` gives.
 */
private final case class NodeEvalExec(
    calls: Seq[PythonUDF],
    passed: Seq[Attribute],
    picks: Seq[Int],
    output: Seq[Attribute],
    child: SparkPlan
) extends NodeExec("NodeEval")
    with PartitioningPreservingUnaryExecNode
    with OrderPreservingUnaryExecNode {

  /** Over rows this must be false, or Spark would turn them into columns first. */
  override def supportsColumnar: Boolean = child.supportsColumnar && suitsColumns

  /** Passing a scan's vectors on leaves one batch in flight, and so many calls waiting at its end. */
  private lazy val suitsColumns: Boolean = {
    def isConcurrent =
      calls.flatMap(Functions.chain).exists(Functions.concurrency(_) >= NodeEvalExec.ManyCalls)
    (child.output ++ output).forall(it => Types.suitsVectors(it.dataType)) &&
    calls.forall(call => Types.survivesCopy(call.dataType)) &&
    (passed.isEmpty || !isConcurrent)
  }

  override protected def doExecute(): RDD[InternalRow] = {
    val work = newWork()
    child.execute().mapPartitionsInternal(work.onRows)
  }

  override protected def doExecuteColumnar(): RDD[ColumnarBatch] = {
    val work = newWork()
    child.executeColumnar().mapPartitionsInternal(work.onColumns)
  }

  private def newWork(): ScalarWork = {
    val (arguments, workerCalls) = Functions.bind(calls)
    val evalType = PythonEvalType.SQL_SCALAR_PANDAS_UDF
    val types = calls.toList.map(_.dataType)
    def ordinals(columns: Seq[Expression]): Seq[Int] =
      bound(columns, child).map(_.asInstanceOf[BoundReference].ordinal)
    val sources = (ordinals(passed) ++ calls.indices.map(child.output.length + _)).toArray
    new ScalarWork(
      new WorkerTask(this, evalType, workerCalls, arrowFields(arguments), types),
      child.output.toList.map(_.dataType),
      ordinals(arguments).toArray,
      picks.map(sources).toArray,
      !conf.contains(SQLConf.ARROW_EXECUTION_MAX_RECORDS_PER_BATCH.key) &&
        calls.flatMap(Functions.chain).forall(Functions.seesNoBatches)
    )
  }

  override protected def outputExpressions: Seq[NamedExpression] = output.zip(picks).map {
    case (column, pick) if pick < passed.length && passed(pick).exprId != column.exprId =>
      Alias(passed(pick), column.name)(column.exprId)
    case (column, _) => column
  }

  override protected def orderingExpressions: Seq[SortOrder] = child.outputOrdering
  override protected def stringArgs: Iterator[Any] = Iterator(calls, output)
  override protected def withNewChildInternal(newChild: SparkPlan): SparkPlan =
    copy(child = newChild)
}

private object NodeEvalExec {
  private val ManyCalls = 64
}
