package org.apache.spark.sql.sparknode_BUILD

import scala.collection.mutable.ArrayBuffer

import com.google.flatbuffers.FlatBufferBuilder
import org.apache.arrow.flatbuf

/** The parts of one Arrow record batch, in the order of the wire. */
private final class BatchMessage(rowCount: Int) {
  private val nodes = ArrayBuffer.empty[(Int, Int)]
  private val buffers = ArrayBuffer.empty[Bytes]

  def addNode(length: Int, nullCount: Int): Unit = nodes += ((length, nullCount))
  def addBuffer(bytes: Bytes): Unit = buffers += bytes

  def writeTo(out: Bytes): Unit = {
    val header = metadata()
    out.addInt(BatchMessage.Continuation)
    out.addInt(header.length + padding(header.length))
    addPadded(out, header, header.length)
    for (buffer <- buffers) addPadded(out, buffer.array, buffer.size)
  }

  private def padding(size: Int): Int = -size & 7

  private def addPadded(out: Bytes, bytes: Array[Byte], size: Int): Unit = {
    out.add(bytes, 0, size)
    out.addZeros(padding(size))
  }

  /** A flatbuffer is built from its end. */
  private def metadata(): Array[Byte] = {
    val starts = buffers.scanLeft(0L)((start, buffer) => start + buffer.size + padding(buffer.size))
    val builder = new FlatBufferBuilder
    flatbuf.RecordBatch.startNodesVector(builder, nodes.length)
    for ((length, nulls) <- nodes.reverseIterator) {
      flatbuf.FieldNode.createFieldNode(builder, length.toLong, nulls.toLong)
    }
    val nodesAt = builder.endVector()
    flatbuf.RecordBatch.startBuffersVector(builder, buffers.length)
    for (index <- buffers.indices.reverse) {
      flatbuf.Buffer.createBuffer(builder, starts(index), buffers(index).size.toLong)
    }
    val buffersAt = builder.endVector()
    flatbuf.RecordBatch.startRecordBatch(builder)
    flatbuf.RecordBatch.addLength(builder, rowCount.toLong)
    flatbuf.RecordBatch.addNodes(builder, nodesAt)
    flatbuf.RecordBatch.addBuffers(builder, buffersAt)
    val batch = flatbuf.RecordBatch.endRecordBatch(builder)
    flatbuf.Message.startMessage(builder)
    flatbuf.Message.addVersion(builder, flatbuf.MetadataVersion.V5)
    flatbuf.Message.addHeaderType(builder, flatbuf.MessageHeader.RecordBatch)
    flatbuf.Message.addHeader(builder, batch)
    flatbuf.Message.addBodyLength(builder, starts.last)
    builder.finish(flatbuf.Message.endMessage(builder))
    builder.sizedByteArray()
  }
}

private object BatchMessage {

  /** Each message starts with this and its metadata's length. A length of 0 ends the stream. */
  val Continuation: Int = -1
}
