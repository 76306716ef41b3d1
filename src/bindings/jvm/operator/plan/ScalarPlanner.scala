package org.apache.spark.sql.sparknode_BUILD

import scala.collection.mutable

import org.apache.spark.api.python.PythonEvalType
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.execution.{ProjectExec, SparkPlan}
import org.apache.spark.sql.execution.python.ArrowEvalPythonExec

/** Plans a run of scalar calls in as few passes as their workers and their arguments allow. */
private object ScalarPlanner {

  /** A column of an operator's output, and the column or result that it is. */
  private type Wanted = Seq[(Attribute, Attribute)]

  def plan(run: CallRun, output: Seq[Attribute], base: SparkPlan): SparkPlan = {
    val wanted = output.map(column => (column, run.source(column)))
    val passes = intoPasses(run.calls)
    passes.indices.foldLeft(base) { (child, index) =>
      val (calls, later) = (passes(index), passes.drop(index + 1).flatten)
      val needed = AttributeSet(wanted.map(_._2) ++ later.map(_.function))
      val kept = (child.output ++ calls.map(_.result)).filter(needed.contains)
      planPass(calls, if (later.isEmpty) wanted else kept.zip(kept), child)
    }
  }

  /** Python's calls each keep a pass of their own. */
  private def intoPasses(calls: Seq[Call]): Seq[Seq[Call]] =
    calls.foldLeft(Vector.empty[Vector[Call]]) { (passes, call) =>
      val ready =
        passes.lastIndexWhere(_.exists(it => call.function.references.contains(it.result)))
      passes.indexWhere(
        pass => call.worker.isDefined && pass.head.worker == call.worker,
        ready + 1
      ) match {
        case -1 => passes :+ Vector(call)
        case index => passes.updated(index, passes(index) :+ call)
      }
    }

  private def planPass(calls: Seq[Call], wanted: Wanted, child: SparkPlan): SparkPlan = {
    val results = calls.map(_.result)
    val passed = distinct(wanted.map(_._2).filterNot(AttributeSet(results).contains))
    val (functions, input) = withPlainArguments(calls.map(_.function), passed, child)
    val isOurs = calls.head.worker.isDefined
    if (isOurs && Settings.isOperatorOn && functions.forall(Functions.canCross)) {
      val columns = (passed ++ results).map(_.exprId)
      val picks = wanted.map(it => columns.indexOf(it._2.exprId))
      val onRows = NodeEvalExec(functions, passed, picks, wanted.map(_._1), input)
      // Columns that pass through would end each batch with the few rows left of the scan's.
      val filter = if (passed.isEmpty) NodeFilterExec.of(input) else None
      filter.map(it => onRows.copy(child = it)).filter(_.supportsColumnar).getOrElse(onRows)
    } else {
      val evalType = if (isOurs) PythonEvalType.SQL_SCALAR_PANDAS_UDF else calls.head.evalType
      val list = wanted.map {
        case (column, source) if column.exprId == source.exprId => column
        case (column, source) =>
          Alias(source, column.name)(column.exprId, column.qualifier, Some(column.metadata))
      }
      ProjectExec(list, ArrowEvalPythonExec(functions, results, input, evalType))
    }
  }

  /**
   * Leaves computed arguments to a projection, which joins the generated code below it. Spark's own
   * operator also needs that: it fails on a subquery beside another argument.
   */
  private def withPlainArguments(
      functions: Seq[PythonUDF],
      passed: Seq[Attribute],
      child: SparkPlan
  ): (Seq[PythonUDF], SparkPlan) = {
    val computed = mutable.ArrayBuffer.empty[Alias]
    def plain(argument: Expression): Expression = argument match {
      case _: Attribute => argument
      case _: PythonUDF | _: NamedArgumentExpression => argument.mapChildren(plain)
      case _ =>
        if (!computed.exists(_.child.semanticEquals(argument))) {
          computed += Alias(argument, argument.prettyName)()
        }
        computed.find(_.child.semanticEquals(argument)).getOrElse(computed.last).toAttribute
    }
    val rewritten = functions.toList.map(plain(_).asInstanceOf[PythonUDF])
    val used = AttributeSet(passed ++ rewritten)
    val list = distinct(child.output.filter(used.contains)) ++ computed
    (rewritten, if (computed.isEmpty) child else ProjectExec(list, child))
  }

  private def distinct(columns: Seq[Attribute]): Seq[Attribute] = {
    val seen = mutable.Set.empty[ExprId]
    columns.toList.filter(column => seen.add(column.exprId))
  }
}
