package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.api.python.PythonFunction
import org.apache.spark.sql.catalyst.expressions.PythonUDAF
import org.apache.spark.sql.catalyst.plans.logical.{Aggregate, LogicalPlan, Window}

/** A function that runs in another's worker. The members' types differ between Spark's lines. */
private final case class Rehosted(own: PythonFunction, host: PythonFunction)
    extends PythonFunction {
  def command = own.command
  def broadcastVars = own.broadcastVars
  def accumulator = own.accumulator
  def pythonIncludes = host.pythonIncludes
  def envVars = host.envVars
  def pythonExec = host.pythonExec
  def pythonVer = host.pythonVer
}

/**
 * The aggregates of one node share a task, and so the first one's worker. A worker runs the
 * functions of earlier releases, and not of later ones, so all are given the newest.
 */
private object MixedReleases {
  def unapply(plan: LogicalPlan): Option[LogicalPlan] = plan match {
    case _: Aggregate | _: Window =>
      val calls = plan.expressions.flatMap(_.collect {
        case call: PythonUDAF if releaseOf(call) > 0 => call
      })
      if (calls.map(releaseOf).distinct.length < 2) None
      else Some(plan.transformExpressions { case call: PythonUDAF => rehost(calls)(call) })
    case _ => None
  }

  /** The call, in the newest worker of `all`. */
  def rehost(all: Seq[PythonUDAF])(call: PythonUDAF): PythonUDAF = {
    val newest = all.maxBy(releaseOf)
    if (releaseOf(call) == 0 || releaseOf(call) == releaseOf(newest)) call
    else call.copy(func = Rehosted(call.func, newest.func))
  }

  /** 0 for a function of Python's. */
  private def releaseOf(call: PythonUDAF): Int = Functions.workerOf(call).fold(0)(_.release)
}
