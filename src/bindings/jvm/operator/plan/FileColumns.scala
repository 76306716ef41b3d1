package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.plans.logical._

/**
 * `input_file_name()` and its kin say where the scan is now, and a function's operator reads rows
 * ahead of its results. So they are computed below the functions, and pass through as columns.
 */
private object FileColumns {
  def unapply(plan: LogicalPlan): Option[LogicalPlan] = {
    val chain = rowByRow(plan)
    val (above, fromLowestCall) =
      chain.splitAt(chain.lastIndexWhere(_.isInstanceOf[BaseEvalPython]))
    val asked = above.flatMap(_.expressions).flatMap(_.collect(asksForFile)).distinct
    if (asked.isEmpty || !chain.flatMap(_.expressions).exists(Functions.isOurs)) return None

    val columns = asked.map(it => Alias(it, it.prettyName)())
    val base = fromLowestCall.head.children.head
    val lowest = fromLowestCall.head.withNewChildren(Seq(Project(base.output ++ columns, base)))
    val moved = above.foldRight(lowest) { (node, child) =>
      node.withNewChildren(Seq(child)).transformExpressions {
        case it if asksForFile.isDefinedAt(it) => columns(asked.indexOf(it)).toAttribute
      } match {
        case Project(list, below) => Project(list ++ columns.map(_.toAttribute), below)
        case it: Generate =>
          val unused = it.unrequiredChildIndex.map(node.children.head.output(_).exprId)
          it.copy(unrequiredChildIndex = unused.map(id => child.output.indexWhere(_.exprId == id)))
        case other => other
      }
    }
    Some(Project(plan.output, moved))
  }

  private val asksForFile: PartialFunction[Expression, Expression] = {
    case it @ (_: InputFileName | _: InputFileBlockStart | _: InputFileBlockLength) => it
  }

  /** The nodes from `plan` down that need no shuffle, and can pass a column on. */
  private def rowByRow(plan: LogicalPlan): List[LogicalPlan] = plan match {
    case _: Project | _: Filter | _: BaseEvalPython | _: Generate | _: Sample | _: LocalLimit =>
      plan :: rowByRow(plan.children.head)
    case _ => Nil
  }
}
