package org.apache.spark.sql.sparknode_BUILD

private object Line {
  type WorkerHandle = Int
  val runnerWritesSettings = false
  val hasProfilerFlag = true
  val hasResultIds = false
}

private abstract class LineRunner(task: WorkerTask) extends SessionRunner(task) {
  override val killOnIdleTimeout: Boolean = session.pythonUDFWorkerKillOnIdleTimeout
  override val tracebackDumpIntervalSeconds: Long =
    session.pythonUDFWorkerTracebackDumpIntervalSeconds
  override val killWorkerOnFlushFailure: Boolean = session.pythonUDFDaemonKillWorkerOnFlushFailure
}
