package org.apache.spark.sql.sparknode_BUILD

import scala.reflect.ClassTag

import org.apache.spark.api.python.PythonEvalType
import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression
import org.apache.spark.sql.catalyst.plans.physical.{Distribution, UnspecifiedDistribution}
import org.apache.spark.sql.execution.{ColumnarToRowExec, SparkPlan, UnaryExecNode}
import org.apache.spark.sql.execution.WholeStageCodegenExec
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.types.{BinaryType, IntegerType}

/** What a worker does with a task's groups. protocol-docs/operator.md describes each. */
private object Step {
  val Whole = "whole"
  val Fold = "fold"
  val SortedFold = "sortedFold"
  val Merge = "merge"
}

/**
 * One step of an aggregation. Only the arguments of `calls` cross, while the keys and the built-in
 * aggregates stay here. The last argument of a `conditional` call says whether a row counts. The
 * output is the keys, then what `builtIns` give, and then what `calls` give.
 */
private final case class NodeAggregateExec(
    step: String,
    grouping: Seq[NamedExpression],
    builtIns: Seq[AggregateExpression],
    calls: Seq[PythonUDAF],
    conditional: Seq[Boolean],
    output: Seq[Attribute],
    child: SparkPlan
) extends NodeKeyedExec(if (step == Step.Fold) "NodeFold" else "NodeAggregate")
    with UnaryExecNode {
  protected def keys: Seq[Seq[Expression]] = Seq(grouping)

  override def requiredChildDistribution: Seq[Distribution] =
    if (step == Step.Fold) Seq(UnspecifiedDistribution) else super.requiredChildDistribution

  override def requiredChildOrdering: Seq[Seq[SortOrder]] =
    if (step == Step.Fold) Seq(Nil) else super.requiredChildOrdering

  override protected def doExecute(): RDD[InternalRow] =
    if (step == Step.Fold) fold() else over(child.execute())

  def over(input: RDD[InternalRow]): RDD[InternalRow] = {
    val (work, task) = (newWork(), newTask(step))
    withTask(input).mapPartitionsInternal(work.onGroups(task))
  }

  private def fold(): RDD[InternalRow] = {
    val work = newWork()
    val tasks = FoldTasks(
      newTask(Step.Fold, AttributeReference("number", IntegerType)()),
      newTask(Step.SortedFold),
      conf.objectAggSortBasedFallbackThreshold,
      !conf.contains(SQLConf.ARROW_EXECUTION_MAX_RECORDS_PER_BATCH.key)
    )
    val (shape, isLarge) = (work.shape, tasks.hashed.isLarge)
    columnsBelow(child).filter(_ => ColumnsToFold.suits(shape)) match {
      case Some(scan) =>
        withTask(scan.executeColumnar())
          .mapPartitionsInternal(it => work.fold(tasks, new ColumnsToFold(shape, isLarge, it)))
      case None =>
        withTask(child.execute())
          .mapPartitionsInternal(it => work.fold(tasks, new RowsToFold(shape, isLarge, it)))
    }
  }

  /** Spark gives rows to any operator that gives rows, so its conversion is passed over. */
  private def columnsBelow(plan: SparkPlan): Option[SparkPlan] = plan match {
    case generated: WholeStageCodegenExec => columnsBelow(generated.child)
    case conversion: ColumnarToRowExec => Some(conversion.child)
    case _ => None
  }

  /** With no keys there is a result even for no rows, and so there must be a task. */
  private def withTask[Item: ClassTag](input: RDD[Item]): RDD[Item] =
    if (grouping.nonEmpty || input.getNumPartitions > 0) input
    else sparkContext.parallelize(Seq.empty[Item], 1)

  private def newWork(): AggregateWork = AggregateWork(
    shapes(Seq(Functions.bind(calls)._1)).head,
    child.output.toList,
    grouping.toList.map(_.toAttribute),
    builtIns.toList,
    output.toList.map(_.dataType)
  )

  private def newTask(workersStep: String, moreColumns: Attribute*): WorkerTask = {
    val (arguments, workerCalls) = Functions.bind(calls)
    new WorkerTask(
      this,
      GroupPacker.EvalTypeOffset + PythonEvalType.SQL_GROUPED_AGG_PANDAS_UDF,
      workerCalls,
      GroupPacker.fields(Seq(arrowFields(arguments ++ moreColumns))),
      calls.toList.map(call => if (step == Step.Fold) BinaryType else call.dataType),
      Map(
        "spark.node.aggregate.step" -> workersStep,
        "spark.node.aggregate.conditional" -> conditional.mkString(",")
      )
    )
  }

  override protected def stringArgs: Iterator[Any] = Iterator(grouping, builtIns ++ calls, output)

  override protected def withNewChildInternal(newChild: SparkPlan): SparkPlan =
    copy(child = newChild)
}
