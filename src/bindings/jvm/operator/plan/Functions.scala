package org.apache.spark.sql.sparknode_BUILD

import java.nio.ByteBuffer
import java.nio.charset.StandardCharsets.ISO_8859_1
import java.util.function.Supplier

import org.apache.spark.api.python.PythonFunction
import org.apache.spark.sql.catalyst.expressions._

/** Calls with equal workers can share a process. */
private final case class Worker(version: String, executable: String, environment: AnyRef) {

  /** The number after the mark, which the first release lacks. */
  def release: Int = ("1" +: version.split(' ').drop(1)).last.toInt

  def takesPackedGroups: Boolean = release > 1
}

/** What a plan can tell about a function. Ours have a "Python version" that starts with `Mark`. */
private object Functions {
  val Mark = "spark-node"

  private val Concurrency = ""","concurrency":(\d+)""".r
  private val Magic = "\u0000spark-node command\u0000"
  private val HeaderBytes = 64 * 1024

  /** None for a function of Python's. */
  def workerOf(call: PythonFuncExpression): Option[Worker] = {
    val function = plain(call.func)
    val version = Option(function).flatMap(it => Option(it.pythonVer)).filter(_.startsWith(Mark))
    version.map(Worker(_, function.pythonExec, function.envVars))
  }

  def isOurs(expression: Expression): Boolean = expression.exists {
    case call: PythonFuncExpression => workerOf(call).isDefined
    case other => AggregateCall.needsPlanner(other)
  }

  /** Spark's own operator takes a named argument to the worker, which refuses it. */
  def canCross(call: PythonFuncExpression): Boolean = Types.canCross(call.dataType) &&
    arguments(call).forall(it =>
      !it.isInstanceOf[NamedArgumentExpression] && Types.canCross(it.dataType)
    )

  /** The calls of `f(g(x))`, innermost first. */
  def chain(call: PythonFuncExpression): List[PythonFuncExpression] = call.children match {
    case Seq(inner: PythonUDF) => chain(inner) :+ call
    case _ => List(call)
  }

  def arguments(call: PythonFuncExpression): Seq[Expression] = chain(call).head.children

  /** The distinct arguments of some calls, and those calls with offsets into them. */
  def bind(calls: Seq[PythonFuncExpression]): (Seq[Expression], Seq[WorkerCall]) = {
    var columns = Vector.empty[Expression]
    def offsetOf(argument: Expression): Int = columns.indexWhere(_.semanticEquals(argument)) match {
      case -1 =>
        columns :+= argument
        columns.length - 1
      case found => found
    }
    val bound = calls.toList.map { call =>
      WorkerCall(chain(call).map(_.func), arguments(call).toList.map(offsetOf))
    }
    (columns, bound)
  }

  /** How many calls of an async function may be in flight. */
  def concurrency(call: PythonFuncExpression): Double =
    Concurrency.findFirstMatchIn(header(call)).fold(1.0)(_.group(1).toDouble)

  /** Whether it is a plain `udf`: a `batchUdf` is a scalar function with a size. */
  def seesNoBatches(call: PythonFuncExpression): Boolean = {
    val json = header(call)
    json.contains("\"kind\":\"scalar\"") && !json.contains("\"size\":")
  }

  /** Whether an aggregate has `merge`. */
  def merges(call: PythonFuncExpression): Boolean = header(call).contains("\"merges\":true")

  /** The JSON in a command, as protocol-docs/command.md lays it out. */
  private def header(call: PythonFuncExpression): String = {
    val bytes = plain(call.func).command.take(HeaderBytes).toArray
    val text = new String(bytes, ISO_8859_1)
    val start = text.indexOf(Magic) + Magic.length + 8
    text.slice(start, start + ByteBuffer.wrap(bytes).getInt(start - 4))
  }

  /** A jar's function unpacks its files when it is asked for them, which the driver must not. */
  private def plain(function: PythonFunction): PythonFunction = function match {
    case unpacking: Supplier[_] => unpacking.get.asInstanceOf[PythonFunction]
    case Rehosted(_, host) => plain(host)
    case other => other
  }
}
