package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.rdd.{RDD, ZippedPartitionsRDD2}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.plans.physical._
import org.apache.spark.sql.execution.SparkPlan
import org.apache.spark.sql.types.StructType

/** An operator whose children each come clustered and sorted by their keys. */
private abstract class NodeKeyedExec(kind: String) extends NodeExec(kind) {
  protected def keys: Seq[Seq[Expression]]

  override def outputPartitioning: Partitioning = children.head.outputPartitioning

  override def requiredChildDistribution: Seq[Distribution] =
    keys.map(key => if (key.isEmpty) AllTuples else ClusteredDistribution(key))

  override def requiredChildOrdering: Seq[Seq[SortOrder]] = keys.map(_.map(SortOrder(_, Ascending)))

  protected final def shapes(columns: Seq[Seq[Expression]]): Seq[SideShape] =
    children.toList.zipWithIndex.map { case (child, side) =>
      val types = child.output.toList.map(_.dataType)
      SideShape(types, bound(keys(side), child), bound(columns(side), child))
    }
}

/** Runs a group function over one child, or a cogroup function over two. */
private final case class NodeGroupsExec(
    call: PythonUDF,
    keys: Seq[Seq[Expression]],
    output: Seq[Attribute],
    children: Seq[SparkPlan]
) extends NodeKeyedExec(if (children.length == 1) "NodeGroups" else "NodeCogroups") {
  protected def calls: Seq[PythonFuncExpression] = Seq(call)

  override protected def doExecute(): RDD[InternalRow] = {
    val (columns, offsets) = keys.zip(children).map(it => layOut(it._1.length, it._2.output)).unzip
    val sides = shapes(columns)
    val task = new WorkerTask(
      this,
      GroupPacker.EvalTypeOffset + call.evalType,
      Seq(WorkerCall(Seq(call.func), offsets.flatten.toList)),
      GroupPacker.fields(columns.map(arrowFields)),
      Seq(call.dataType)
    )
    val run = NodeGroupsExec.run(task, sides) _
    children.map(_.execute()) match {
      case Seq(only) => only.mapPartitionsInternal(rows => run(Seq(rows)))
      case both =>
        val zip = (left: Iterator[InternalRow], right: Iterator[InternalRow]) =>
          run(Seq(left, right))
        new ZippedPartitionsRDD2(sparkContext, zip, both(0), both(1), false)
    }
  }

  /**
   * A child gives its keys and then its rows. Only a key that the rows lack crosses apart from
   * them. The offsets are Spark's: how many follow, how many are keys, the keys and the rows.
   */
  private def layOut(keyCount: Int, input: Seq[Attribute]): (Seq[Attribute], Seq[Int]) = {
    val (key, values) = input.splitAt(keyCount)
    val apart = key.filterNot(it => values.exists(_.semanticEquals(it)))
    val columns = apart ++ values
    val offsets = key.map(it => columns.indexWhere(_.semanticEquals(it))) ++
      (apart.length until columns.length)
    (columns, Seq(offsets.length + 1, key.length) ++ offsets)
  }

  override protected def stringArgs: Iterator[Any] = keys.iterator ++ Iterator(call, output)

  override protected def withNewChildrenInternal(newChildren: IndexedSeq[SparkPlan]): SparkPlan =
    copy(children = newChildren)
}

private object NodeGroupsExec {
  private def run(task: WorkerTask, sides: Seq[SideShape])(
      inputs: Seq[Iterator[InternalRow]]
  ): Iterator[InternalRow] = {
    val fields = task.resultTypes.head.asInstanceOf[StructType].map(_.dataType)
    val project = UnsafeProjection.create(fields.toArray)
    new GroupResults(task, () => new GroupPacker(sides, inputs, task, new GroupWatcher)).map {
      result =>
        Damage.check(!result.isNullAt(0), "a row is null")
        project(result.getStruct(0, fields.length))
    }
  }
}
