package org.apache.spark.sql.sparknode_BUILD

import java.io.{DataInputStream, DataOutputStream}
import java.net.Socket
import java.nio.ByteBuffer
import java.util.concurrent.LinkedBlockingQueue
import java.util.concurrent.atomic.AtomicBoolean

import org.apache.spark.{SparkEnv, TaskContext}
import org.apache.spark.api.python.BasePythonRunner
import org.apache.spark.sql.internal.SQLConf

/** Spark 3.5's runner writes from a thread of its own, which here passes on what it is sent. */
private final class Runner(task: WorkerTask, reader: ReplyReader)
    extends BasePythonRunner[Unit, Reply](
      task.functions,
      task.evalType,
      task.offsets,
      task.artifactsId
    ) {
  // As in Spark's Arrow runner, so that its workers and ours have one environment, and one daemon.
  override val simplifiedTraceback: Boolean = SQLConf.get.pysparkSimplifiedTraceback
  override val bufferSize: Int = SQLConf.get.pandasUDFBufferSize

  private val unsent = new LinkedBlockingQueue[Option[ByteBuffer]]

  def start(): Sender = new Sender {
    def send(bytes: ByteBuffer): Unit = unsent.put(Some(bytes))
    def finish(): Unit = unsent.put(None)
  }

  override protected def newWriterThread(
      env: SparkEnv,
      worker: Socket,
      input: Iterator[Unit],
      partition: Int,
      context: TaskContext
  ): WriterThread = new WriterThread(env, worker, input, partition, context) {
    protected def writeCommand(out: DataOutputStream): Unit = task.writeCalls(out)

    protected def writeIteratorToStream(out: DataOutputStream): Unit = {
      worker.setTcpNoDelay(true)
      out.flush()
      for (bytes <- Iterator.continually(unsent.take()).takeWhile(_.isDefined).map(_.get)) {
        out.write(bytes.array, 0, bytes.limit())
        out.flush()
      }
    }
  }

  override protected def newReaderIterator(
      in: DataInputStream,
      writer: WriterThread,
      startTime: Long,
      env: SparkEnv,
      worker: Socket,
      pid: Option[Int],
      isReleased: AtomicBoolean,
      context: TaskContext
  ): Iterator[Reply] =
    new ReaderIterator(in, writer, startTime, env, worker, pid, isReleased, context) {
      private val ending =
        Ending(
          () => handleTimingData(),
          () => handlePythonException(),
          () => handleEndOfDataSection()
        )

      protected def read(): Reply =
        try reader.next(in, ending)
        catch handleException
    }
}
