package org.apache.spark.sql.sparknode_BUILD

import java.io.DataInputStream
import java.nio.{ByteBuffer, ByteOrder}
import java.util.Arrays

import org.apache.arrow.flatbuf

private object Damage {
  def apply(problem: String): IllegalStateException = new IllegalStateException(
    s"[ERR_PROTOCOL] The worker's reply cannot be read: $problem. Check that nothing in the " +
      "function or its packages writes to the worker's socket, and run the job again."
  )

  def check(isSound: Boolean, problem: String): Unit = if (!isSound) throw apply(problem)
}

/** One Arrow message from the worker. Its buffers are read off `in`, each where it will stay. */
private final class ReplyBody(metadata: ByteBuffer, in: DataInputStream) {
  private val message = parsed(flatbuf.Message.getRootAsMessage(metadata))
  val length: Long = parsed(message.bodyLength)
  private var position = 0L
  private var nodesTaken = 0
  private var buffersTaken = 0

  val isSchema: Boolean = parsed(message.headerType) == flatbuf.MessageHeader.Schema

  private lazy val batch = {
    val isBatch = parsed(message.headerType) == flatbuf.MessageHeader.RecordBatch
    val header = parsed(message.header(new flatbuf.RecordBatch))
    Damage.check(isBatch && header != null, "a message is neither a schema nor a batch")
    header.asInstanceOf[flatbuf.RecordBatch]
  }

  def rowCount: Int = count(parsed(batch.length))

  /** A column's length, and how many of its values are null. */
  def nextNode(): (Int, Int) = {
    Damage.check(nodesTaken < parsed(batch.nodesLength), "it has too few columns")
    val node = parsed(batch.nodes(nodesTaken))
    nodesTaken += 1
    val (values, nulls) = (count(parsed(node.length)), count(parsed(node.nullCount)))
    Damage.check(nulls <= values, "it has more nulls than values")
    (values, nulls)
  }

  /** The first `size` bytes of the next buffer, in `reused` if they fit there. */
  def nextBuffer(reused: ByteBuffer, size: Long): ByteBuffer = {
    Damage.check(buffersTaken < parsed(batch.buffersLength), "it has too few buffers")
    val buffer = parsed(batch.buffers(buffersTaken))
    buffersTaken += 1
    val (start, room) = parsed((buffer.offset, buffer.length))
    Damage.check(size <= room && size <= Bytes.Max, "a buffer is too short for its values")
    if (size > 0) {
      val isPlaced = start >= position && start <= length && room <= length - start
      Damage.check(isPlaced, "a buffer lies outside its batch")
      skipTo(start)
      position += size
    }
    ReplyBody.read(in, reused, size.toInt)
  }

  def finish(): Unit = {
    val isUsed = isSchema ||
      parsed(nodesTaken == batch.nodesLength && buffersTaken == batch.buffersLength)
    Damage.check(isUsed && length >= position, "it has too many columns")
    skipTo(length)
  }

  /** Only padding is skipped, a few bytes at a time. */
  private def skipTo(target: Long): Unit = while (position < target) {
    in.readByte()
    position += 1
  }

  private def count(claimed: Long): Int = {
    Damage.check(claimed >= 0 && claimed <= Bytes.Max, "a length is out of range")
    claimed.toInt
  }

  /** Flatbuffers follow any position, and leave it to the `ByteBuffer` to refuse. */
  private def parsed[T](read: => T): T =
    try read
    catch {
      case _: IndexOutOfBoundsException => throw Damage("its metadata points outside itself")
    }
}

private object ReplyBody {
  private val FirstBytes = 1 << 20

  val NoBytes: ByteBuffer = allocate(0)

  def allocate(size: Int): ByteBuffer = ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN)

  /** Grows as bytes arrive, so that a false size takes no memory. */
  def read(in: DataInputStream, reused: ByteBuffer, size: Int): ByteBuffer = {
    var array = reused.array
    var filled = 0
    while (filled < size) {
      if (filled == array.length) {
        val room = Bytes.roomFor(math.min(size, FirstBytes).toLong, filled)
        array = Arrays.copyOf(array, math.min(room.toLong, size + size / 8L).toInt)
      }
      // The JDK passes each read through a native buffer of its size, and keeps that.
      val count = math.min(math.min(size, array.length) - filled, FirstBytes)
      in.readFully(array, filled, count)
      filled += count
    }
    ByteBuffer.wrap(array, 0, size).order(ByteOrder.LITTLE_ENDIAN)
  }
}
