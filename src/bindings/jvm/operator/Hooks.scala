package org.apache.spark.sql.sparknode_BUILD

import java.io.File

import org.apache.spark.sql.SparkSessionExtensions
import org.apache.spark.sql.execution.python.UserDefinedPythonFunction

/** The ways into a session. The binding's `Operator` calls them once it knows that we link. */
object Hooks {
  private val OptimiserRules = Seq(BoxedResults, StatefulRows)

  /** For a session that is being built. Executors have these classes in the user's own jar. */
  def inject(extensions: SparkSessionExtensions): Unit = {
    for (rule <- OptimiserRules) extensions.injectPreCBORule(_ => rule)
    extensions.injectPlannerStrategy(_ => NodeStrategy)
  }

  /** For a session that is already in use. Sessions that are cloned from it inherit the rules. */
  def install(target: AnyRef, jar: File): Unit = synchronized {
    val session = target.asInstanceOf[Family.Session]
    val context = session.sparkContext
    if (!context.listJars().exists(_.endsWith(s"/${jar.getName}")))
      context.addJar(jar.toURI.toString)
    addRules(session)
  }

  /** What to use in place of an aggregate's `UserDefinedPythonFunction`. */
  def aggregate(function: AnyRef): AnyRef =
    new AggregateBuilder(function.asInstanceOf[UserDefinedPythonFunction])

  private[sql] def addRules(target: AnyRef): Unit = synchronized {
    val session = target.asInstanceOf[Family.Session]
    // The optimiser asks the extensions for their rules anew for each query.
    for (rule <- OptimiserRules.diff(session.sessionState.optimizer.preCBORules)) {
      session.extensions.injectPreCBORule(_ => rule)
    }
    if (!session.sessionState.planner.strategies.contains(NodeStrategy)) {
      session.experimental.extraStrategies :+= NodeStrategy
    }
  }
}
