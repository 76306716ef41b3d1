package org.apache.spark.sql.sparknode_BUILD

private object Line {
  type WorkerHandle = Int
  val runnerWritesSettings = true
  val hasProfilerFlag = false
  val hasResultIds = true
}

private abstract class LineRunner(task: WorkerTask) extends SessionRunner(task) {
  override def runnerConf: Map[String, String] = task.settings
  override val killOnIdleTimeout: Boolean = session.pythonUDFWorkerKillOnIdleTimeout
  override val tracebackDumpIntervalSeconds: Long =
    session.pythonUDFWorkerTracebackDumpIntervalSeconds
  override val killWorkerOnFlushFailure: Boolean = session.pythonUDFDaemonKillWorkerOnFlushFailure
}
