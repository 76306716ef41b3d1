package org.apache.spark.sql.sparknode_BUILD

import java.io.{ByteArrayOutputStream, DataInputStream, DataOutputStream}
import java.nio.ByteBuffer
import java.util.concurrent.atomic.AtomicBoolean

import org.apache.spark.{SparkEnv, TaskContext}
import org.apache.spark.api.python.{BasePythonRunner, PythonWorker}
import org.apache.spark.sql.internal.SQLConf

/**
 * This and each `LineRunner` take the session's settings as Spark's Arrow runner does, so that its
 * workers and ours have one environment, and one daemon.
 */
private abstract class SessionRunner(task: WorkerTask)
    extends BasePythonRunner[Unit, Reply](
      task.functions,
      task.evalType,
      task.offsets,
      task.artifactsId,
      Map.empty
    ) {
  protected final def session: SQLConf = SQLConf.get
  override val faultHandlerEnabled: Boolean = session.pythonUDFWorkerFaulthandlerEnabled
  override val idleTimeoutSeconds: Long = session.pythonUDFWorkerIdleTimeoutSeconds
  override val hideTraceback: Boolean = session.pysparkHideTraceback
  override val simplifiedTraceback: Boolean = session.pysparkSimplifiedTraceback
  override val bufferSize: Int = session.pandasUDFBufferSize
  task.loggingSession.foreach(envVars.put("PYSPARK_SPARK_SESSION_UUID", _))
}

/**
 * Spark 4's runner writes for as long as the socket takes bytes, and cannot be told to wait for an
 * answer. So it only makes the header, and a `ChannelSender` writes that and all the rest.
 */
private final class Runner(task: WorkerTask, reader: ReplyReader) extends LineRunner(task) {
  private var idleWriter: IdleWriter = _

  /** Sends the header. It must follow `compute`. */
  def start(): Sender = idleWriter.start()

  private final class IdleWriter(
      env: SparkEnv,
      worker: PythonWorker,
      partition: Int,
      context: TaskContext
  ) extends Writer(env, worker, Iterator.empty, partition, context) {
    protected def writeCommand(out: DataOutputStream): Unit = task.writeCalls(out)
    def writeNextInputToStream(out: DataOutputStream): Boolean = false
    override def open(out: DataOutputStream): Unit = ()
    override def close(out: DataOutputStream): Unit = ()

    def start(): Sender = {
      val header = new ByteArrayOutputStream
      super.open(new DataOutputStream(header))
      exception.foreach(failure => throw failure)
      val sender = new ChannelSender(worker.channel)
      sender.send(ByteBuffer.wrap(header.toByteArray))
      sender
    }
  }

  override protected def newWriter(
      env: SparkEnv,
      worker: PythonWorker,
      input: Iterator[Unit],
      partition: Int,
      context: TaskContext
  ): Writer = {
    idleWriter = new IdleWriter(env, worker, partition, context)
    idleWriter
  }

  override protected def newReaderIterator(
      in: DataInputStream,
      writer: Writer,
      startTime: Long,
      env: SparkEnv,
      worker: PythonWorker,
      handle: Option[Line.WorkerHandle],
      isReleased: AtomicBoolean,
      context: TaskContext
  ): Iterator[Reply] =
    new ReaderIterator(in, writer, startTime, env, worker, handle, isReleased, context) {
      protected def read(): Reply =
        try {
          reader.next(
            in,
            Ending(
              () => handleTimingData(),
              () => handlePythonException(),
              () => handleEndOfDataSection()
            )
          )
        } catch handleException
    }
}
