package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.rdd.RDD
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.codegen.CodegenFallback
import org.apache.spark.sql.catalyst.plans.logical.{Filter, LeafNode, LogicalPlan, Project}
import org.apache.spark.sql.execution._
import org.apache.spark.sql.execution.datasources.v2.BatchScanExec
import org.apache.spark.sql.execution.metric.{SQLMetric, SQLMetrics}
import org.apache.spark.sql.vectorized.ColumnarBatch

/** Filters a scan and leaves it in columns, where Spark's own filter would make rows of them. */
private final case class NodeFilterExec(
    condition: Expression,
    output: Seq[Attribute],
    child: SparkPlan
) extends PartitioningPreservingUnaryExecNode
    with OrderPreservingUnaryExecNode
    with PredicateHelper {

  override lazy val metrics: Map[String, SQLMetric] =
    Map(Metrics.RowsReceived -> SQLMetrics.createMetric(sparkContext, "number of output rows"))

  override def supportsColumnar: Boolean = true

  override protected def doExecute(): RDD[InternalRow] =
    ProjectExec(output, FilterExec(condition, child)).execute()

  override protected def doExecuteColumnar(): RDD[ColumnarBatch] = {
    val filter = new ColumnFilter(
      BindReferences.bindReferences(splitConjunctivePredicates(condition), child.output).toList,
      output.map(column => child.output.indexWhere(_.exprId == column.exprId)).toArray,
      metrics(Metrics.RowsReceived)
    )
    child.executeColumnar().mapPartitionsInternal(filter.apply)
  }

  override protected def outputExpressions: Seq[NamedExpression] = output
  override protected def orderingExpressions: Seq[SortOrder] = child.outputOrdering
  override protected def stringArgs: Iterator[Any] = Iterator(condition)
  override protected def withNewChildInternal(newChild: SparkPlan): SparkPlan =
    copy(child = newChild)
}

private object NodeFilterExec {

  /** For a part of the plan that Spark has yet to plan, if it is a filter on a scan of columns. */
  def of(later: SparkPlan): Option[SparkPlan] = later match {
    case PlanLater(plan) if isFilteredLeaf(plan) =>
      val planned = later.session.sessionState.planner.plan(plan).next()
      val filter = planned match {
        case ProjectExec(list, below) if list.forall(_.isInstanceOf[Attribute]) => below
        case other => other
      }
      Some(filter).collect {
        case FilterExec(condition, scan @ (_: FileSourceScanExec | _: BatchScanExec))
            if scan.supportsColumnar && suits(condition) &&
              scan.output.forall(it => Types.suitsVectors(it.dataType)) =>
          val ours = NodeFilterExec(condition, planned.output, scan)
          ours.setLogicalLink(plan)
          ours
      }
    case _ => None
  }

  private def isFilteredLeaf(plan: LogicalPlan): Boolean = plan match {
    case Project(_, child) => isFilteredLeaf(child)
    case Filter(_, _: LeafNode) => true
    case _ => false
  }

  /** Only generated code reads every type from a vector, and a list that it copies may lose nulls. */
  private def suits(condition: Expression): Boolean =
    condition.deterministic && !condition.exists {
      case IsNotNull(_: Attribute) | _: Attribute => false
      case _: PlanExpression[_] | _: CodegenFallback => true
      case other => !other.children.forall(it => Types.survivesCopy(it.dataType))
    }
}
