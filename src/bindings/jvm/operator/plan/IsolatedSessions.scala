package org.apache.spark.sql.sparknode_BUILD

import java.util.concurrent.ConcurrentHashMap

import scala.collection.concurrent

import org.apache.spark.{JobArtifactSet, SparkContext}

import Family.Converters._

/**
 * An isolated session's tasks never fetch what was added to the context after it started: the
 * worker, the user's files, and the jar of these classes.
 */
private object IsolatedSessions {
  private type Added = concurrent.Map[String, concurrent.Map[String, Long]]

  private val Shared = "default"

  def shareAdded(): Unit = for {
    session <- JobArtifactSet.getCurrentJobArtifactState.map(_.uuid) orElse Family.isolatedSessionId
    context <- SparkContext.getActive
  } {
    def share(added: Added, isWanted: String => Boolean): Unit = for {
      shared <- added.get(Shared)
      (url, time) <- shared if time != context.startTime && isWanted(url)
    } added
      .getOrElseUpdate(session, new ConcurrentHashMap[String, Long].asScala)
      .putIfAbsent(url, time)

    share(context.addedJars, _.contains("/spark-node-"))
    if (!context.isLocal)
      Seq(context.addedFiles, context.addedArchives).foreach(share(_, _ => true))
  }
}
