package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.plans.logical.{ArrowEvalPython, LogicalPlan, Project}

/** A scalar call, or a chain of them, that one worker runs. */
private final case class Call(function: PythonUDF, result: Attribute, evalType: Int) {
  val worker: Option[Worker] = Functions.workerOf(function)
}

/**
 * Scalar calls that all see the same rows of `base`, each after those whose results it takes.
 * `sources` gives the column of `base`, or the result, for which a renamed column stands.
 */
private final case class CallRun(
    base: LogicalPlan,
    calls: Vector[Call],
    sources: Map[ExprId, Attribute]
) {
  def resolve[E <: Expression](expression: E): E =
    expression.transformUp { case column: Attribute => source(column) }.asInstanceOf[E]

  def source(column: Attribute): Attribute = sources.getOrElse(column.exprId, column)
}

/**
 * Spark groups calls by their eval type, and cannot tell whose they are: it gives each of an
 * archive's an operator of its own, and chains ours with Python's iterator UDFs. This undoes both.
 */
private object CallRun {
  def unapply(plan: LogicalPlan): Option[CallRun] = plan match {
    case evaluation: ArrowEvalPython if evaluation.udfs.exists(Functions.isOurs) =>
      val below =
        unapply(evaluation.child).getOrElse(CallRun(evaluation.child, Vector.empty, Map.empty))
      val calls = evaluation.udfs.zip(evaluation.resultAttrs).flatMap { case (function, result) =>
        byWorker(below.resolve(function), result, evaluation.evalType)
      }
      Some(below.copy(calls = below.calls ++ calls))
    case Project(list, child) if list.forall(renamed(_).isDefined) =>
      unapply(child).map { below =>
        val more = list.map(column => column.exprId -> below.source(renamed(column).get))
        below.copy(sources = below.sources ++ more)
      }
    case _ => None
  }

  private def renamed(column: NamedExpression): Option[Attribute] = column match {
    case attribute: Attribute => Some(attribute)
    case Alias(attribute: Attribute, _) => Some(attribute)
    case _ => None
  }

  /** Cuts a chain wherever its worker changes. */
  private def byWorker(function: PythonUDF, result: Attribute, evalType: Int): Seq[Call] =
    function.children match {
      case Seq(inner: PythonUDF) =>
        val below = byWorker(inner, AttributeReference(inner.name, inner.dataType)(), evalType)
        val last = below.last
        def on(argument: Expression): Call =
          Call(function.copy(children = Seq(argument)), result, evalType)
        if (last.worker == Functions.workerOf(function)) below.init :+ on(last.function)
        else below :+ on(last.result)
      case _ => Seq(Call(function, result, evalType))
    }
}
