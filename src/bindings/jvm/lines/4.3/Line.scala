package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.api.python.PythonWorkerHandle

private object Line {
  type WorkerHandle = PythonWorkerHandle
  val runnerWritesSettings = true
  val hasProfilerFlag = false
  val hasResultIds = true
}

private abstract class LineRunner(task: WorkerTask) extends SessionRunner(task) {
  override def runnerConf: Map[String, String] = task.settings
  override val tracebackWithLocals: Boolean = session.pysparkTracebackWithLocals
  override val killOnIdleTimeout: Boolean = session.pythonUDFWorkerKillOnIdleTimeout
  override val tracebackDumpIntervalSeconds: Long =
    session.pythonUDFWorkerTracebackDumpIntervalSeconds
  override val killWorkerOnFlushFailure: Boolean = session.pythonUDFDaemonKillWorkerOnFlushFailure
}
