package org.apache.spark.sql.sparknode_BUILD

import java.io.File

import org.apache.spark.sql.SparkSessionExtensions

/** The two ways into a session. The binding's `Operator` calls them once it knows that we link. */
object Hooks {

  /** For a session that is being built. Executors have these classes in the user's own jar. */
  def inject(extensions: SparkSessionExtensions): Unit =
    extensions.injectPlannerStrategy(_ => NodeStrategy)

  /** For a session that is already in use. Sessions that are cloned from it inherit the strategy. */
  def install(target: AnyRef, jar: File): Unit = synchronized {
    val session = target.asInstanceOf[Family.Session]
    val context = session.sparkContext
    if (!context.listJars().exists(_.endsWith(s"/${jar.getName}")))
      context.addJar(jar.toURI.toString)
    val strategies = session.experimental.extraStrategies
    if (!strategies.contains(NodeStrategy)) {
      session.experimental.extraStrategies = strategies :+ NodeStrategy
    }
  }
}
