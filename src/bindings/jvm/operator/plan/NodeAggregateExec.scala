package org.apache.spark.sql.sparknode_BUILD

import scala.collection.mutable

import org.apache.spark.TaskContext
import org.apache.spark.api.python.PythonEvalType
import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression
import org.apache.spark.sql.execution.{SparkPlan, UnaryExecNode}

/** Runs aggregates that are all ours. Only their arguments cross, while the keys wait here. */
private final case class NodeAggregateExec(
    grouping: Seq[NamedExpression],
    aggregates: Seq[AggregateExpression],
    results: Seq[NamedExpression],
    child: SparkPlan
) extends NodeKeyedExec("NodeAggregate")
    with UnaryExecNode {
  def output: Seq[Attribute] = results.map(_.toAttribute)
  protected def keys: Seq[Seq[Expression]] = Seq(grouping)

  protected def calls: Seq[PythonFuncExpression] =
    aggregates.map(_.aggregateFunction.asInstanceOf[PythonUDAF])

  private def computed: Seq[Attribute] =
    grouping.map(_.toAttribute) ++ aggregates.map(_.resultAttribute)

  override def producedAttributes: AttributeSet = AttributeSet(computed ++ output) -- inputSet

  override protected def doExecute(): RDD[InternalRow] = {
    val (arguments, workerCalls) = Functions.bind(calls)
    val sides = shapes(Seq(arguments))
    val task = new WorkerTask(
      this,
      GroupPacker.EvalTypeOffset + PythonEvalType.SQL_GROUPED_AGG_PANDAS_UDF,
      workerCalls,
      GroupPacker.fields(Seq(arrowFields(arguments))),
      calls.toList.map(_.dataType)
    )
    val projection = BindReferences.bindReferences[Expression](results, computed).toList
    child.execute().mapPartitionsInternal(NodeAggregateExec.run(task, sides, projection, _))
  }

  override protected def withNewChildInternal(newChild: SparkPlan): SparkPlan =
    copy(child = newChild)
}

private object NodeAggregateExec {
  private def run(
      task: WorkerTask,
      sides: Seq[SideShape],
      projection: Seq[Expression],
      rows: Iterator[InternalRow]
  ): Iterator[InternalRow] = {
    val keys = mutable.Queue.empty[UnsafeRow]
    val answers =
      new GroupResults(task, () => new GroupPacker(sides, Seq(rows), task, keys += _.copy()))
    val toUnsafe = new ToUnsafe(task.resultTypes)
    val joined = new JoinedRow
    val project = UnsafeProjection.create(projection)
    project.initialize(TaskContext.getPartitionId())
    new Pulled[InternalRow] {
      protected def pull(): InternalRow = {
        val hasAnswer = answers.hasNext
        Damage.check(hasAnswer == keys.nonEmpty, "it does not have one result for each group")
        if (hasAnswer) project(joined(keys.dequeue(), toUnsafe(answers.next()))) else null
      }
    }
  }
}
