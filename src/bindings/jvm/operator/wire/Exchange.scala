package org.apache.spark.sql.sparknode_BUILD

import java.nio.ByteBuffer

import org.apache.spark.TaskContext
import org.apache.spark.sql.vectorized.ColumnVector

/** Takes bytes for the worker and never blocks, so that the task can always go on to read. */
private trait Sender {

  /** The bytes must stay as they are until the worker has answered them. */
  def send(bytes: ByteBuffer): Unit

  /** Ends the task's input. */
  def finish(): Unit
}

/**
 * One task's talk with its worker, which is taken when the first batch is ready. Spark's runner
 * sends the header and sees to the worker's life. The caller leaves at most `Exchange.Window`
 * batches unanswered.
 */
private final class Exchange(task: WorkerTask) {
  private val reader = new ReplyReader(task.resultTypes, task.isLarge, add)
  private val messages = Array.fill(Exchange.Window)(new Bytes)
  private var batchesSent = 0L
  private var sender: Sender = _
  private var replies: Iterator[Reply] = Iterator.empty

  /** These hold the latest `Reply.Rows`. */
  val results: Array[ColumnVector] = reader.columns

  /** Sends a batch of the fields of `columns`, and clears them. */
  def send(columns: StructWriter, inputRows: Int): Unit = {
    val batch = new BatchMessage(columns.length)
    columns.fields.foreach(_.addTo(batch))
    val out = messages((batchesSent % messages.length).toInt)
    out.size = 0
    if (batchesSent == 0) {
      open()
      out.add(task.schemaMessage, 0, task.schemaMessage.length)
    }
    batch.writeTo(out)
    columns.clear()
    sender.send(ByteBuffer.wrap(out.array, 0, out.size))
    batchesSent += 1
    add(Metrics.RowsSent, inputRows.toLong)
    add(Metrics.BytesSent, out.size.toLong)
  }

  def finish(): Unit = if (batchesSent > 0) {
    sender.send(ByteBuffer.allocate(8).putInt(0, BatchMessage.Continuation))
    sender.finish()
  }

  /** None once the task has ended well. */
  def receive(): Option[Reply] = {
    val reply = if (replies.hasNext) Some(replies.next()) else None
    for (Reply.Rows(count) <- reply) add(Metrics.RowsReceived, count.toLong)
    reply
  }

  private def open(): Unit = {
    val context = TaskContext.get()
    val runner = new Runner(task, reader)
    replies = runner.compute(Iterator.empty, context.partitionId(), context)
    sender = runner.start()
  }

  private def add(metric: String, amount: Long): Unit =
    task.metrics.get(metric).foreach(_.add(amount))
}

private object Exchange {

  /** With a second batch on its way, the JVM and the worker need not wait for each other. */
  val Window = 2
}
