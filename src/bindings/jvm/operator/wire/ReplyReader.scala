package org.apache.spark.sql.sparknode_BUILD

import java.io.DataInputStream
import java.nio.charset.StandardCharsets.UTF_8

import scala.annotation.tailrec

import org.apache.spark.api.python.SpecialLengths
import org.apache.spark.sql.types.DataType
import org.apache.spark.sql.vectorized.ColumnVector

private sealed trait Reply

private object Reply {

  /** The worker has taken a batch of groups. */
  case object Taken extends Reply

  /** Results are in the reader's `columns`, until the next reply. */
  final case class Rows(count: Int) extends Reply
}

/** The parts of a task's ending that Spark's runner reads for itself. */
private final case class Ending(timing: () => Unit, failure: () => Throwable, end: () => Unit)

/** Reads a worker's answer. The columns have the declared types, whatever its schema says. */
private final class ReplyReader(
    types: Seq[DataType],
    isLarge: Boolean,
    addMetric: (String, Long) => Unit
) {
  private val vectors = types.map(new ReplyVector(_, isLarge)).toArray
  private var metadata = ReplyBody.NoBytes
  private var isInStream = false

  def columns: Array[ColumnVector] = vectors.toArray[ColumnVector]

  /** Null at the end of the task. */
  @tailrec def next(in: DataInputStream, ending: Ending): Reply = {
    val marker = in.readInt()
    val reply =
      if (isInStream) inStream(marker, in)
      else if (marker == SpecialLengths.END_OF_DATA_SECTION) { ending.end(); Some(null) }
      else { outsideStream(marker, in, ending); None }
    if (reply.isDefined) reply.get else next(in, ending)
  }

  private def outsideStream(marker: Int, in: DataInputStream, ending: Ending): Unit = marker match {
    case SpecialLengths.START_ARROW_STREAM => isInStream = true
    case SpecialLengths.TIMING_DATA => ending.timing()
    case SpecialLengths.PYTHON_EXCEPTION_THROWN => throw ending.failure()
    case ReplyReader.Metric =>
      val name = readSized(in, in.readInt())
      addMetric(new String(name.array, 0, name.limit(), UTF_8), in.readLong())
    case _ => throw Damage(s"it has $marker where a marker belongs")
  }

  private def inStream(marker: Int, in: DataInputStream): Option[Reply] = {
    if (marker == ReplyReader.Taken) return Some(Reply.Taken)
    Damage.check(marker == BatchMessage.Continuation, "a message lacks its marker")
    val size = Integer.reverseBytes(in.readInt())
    isInStream = size != 0
    if (isInStream) readMessage(new ReplyBody(readSized(in, size), in)) else None
  }

  private def readMessage(body: ReplyBody): Option[Reply] = {
    val reply = if (body.isSchema) None else Some(Reply.Rows(body.rowCount))
    if (!body.isSchema) {
      for (vector <- vectors) {
        Damage.check(vector.load(body) == body.rowCount, "a column has the wrong length")
      }
    }
    body.finish()
    addMetric(Metrics.BytesReceived, body.length)
    reply
  }

  private def readSized(in: DataInputStream, size: Int): java.nio.ByteBuffer = {
    Damage.check(size >= 0 && size <= Bytes.Max, "a size is out of range")
    metadata = ReplyBody.read(in, metadata, size)
    metadata
  }
}

private object ReplyReader {
  // Markers of our own, beside Spark's. protocol-docs/operator.md describes them.
  private val Taken = -100
  private val Metric = -101
}
