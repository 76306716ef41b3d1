package org.apache.spark.sql.sparknode_BUILD

import java.io.IOException
import java.net.StandardSocketOptions.TCP_NODELAY
import java.nio.ByteBuffer
import java.nio.channels.{SelectionKey, Selector, SocketChannel}
import java.util.ArrayDeque

import scala.util.Using

import org.apache.spark.api.python.SpecialLengths
import org.apache.spark.util.{ThreadUtils, Utils}

/**
 * Writes what the socket takes at once, and leaves the rest to another thread. A write that fails
 * is not reported: the worker is gone, and the task's next read finds out why.
 */
private final class ChannelSender(channel: SocketChannel) extends Sender {
  private val unsent = new ArrayDeque[ByteBuffer]

  // A Unix socket has no such option.
  if (channel.supportedOptions.contains(TCP_NODELAY))
    channel.setOption(TCP_NODELAY, Boolean.box(true))

  def send(bytes: ByteBuffer): Unit = synchronized {
    // Under spark.python.udf.pipelined.enabled, the channel blocks.
    if (unsent.isEmpty && !channel.isBlocking) {
      try writeWhatFits(bytes)
      catch { case _: IOException => () }
    }
    if (bytes.hasRemaining) {
      unsent.add(bytes)
      if (unsent.size == 1) ChannelSender.threads.execute(() => drain())
    }
  }

  def finish(): Unit = send(ByteBuffer.allocate(4).putInt(0, SpecialLengths.END_OF_STREAM))

  private def drain(): Unit =
    try {
      var bytes = synchronized(unsent.peek)
      while (bytes != null) {
        writeWhatFits(bytes)
        if (bytes.hasRemaining) awaitRoom()
        else bytes = synchronized { unsent.remove(); unsent.peek }
      }
    } catch {
      case _: IOException => ()
      case other: Throwable =>
        // Or the worker would wait for the rest, and the task for the worker.
        Utils.tryLog(channel.shutdownOutput())
        throw other
    }

  /** The JDK copies all that it is offered to a native buffer, and keeps that buffer. */
  private def writeWhatFits(bytes: ByteBuffer): Unit = {
    var fits = true
    while (fits && bytes.hasRemaining) {
      val piece = bytes.slice().limit(math.min(bytes.remaining, ChannelSender.PieceBytes))
      bytes.position(bytes.position() + channel.write(piece))
      fits = !piece.hasRemaining
    }
  }

  /** Closing a channel wakes no selector, so the wait has an end. */
  private def awaitRoom(): Unit = Using.resource(Selector.open()) { selector =>
    channel.register(selector, SelectionKey.OP_WRITE)
    selector.select(ChannelSender.WaitMillis)
  }
}

private object ChannelSender {
  private val PieceBytes = 256 * 1024
  private val WaitMillis = 100L
  private val threads = ThreadUtils.newDaemonCachedThreadPool("spark-node-sender")
}
