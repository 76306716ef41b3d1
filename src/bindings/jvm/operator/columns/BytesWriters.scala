package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.expressions.SpecializedGetters
import org.apache.spark.sql.vectorized.ColumnVector
import org.apache.spark.unsafe.types.UTF8String

/** A column whose values are ranges of something else. Its offsets start with a zero. */
private abstract class OffsetsWriter(isLarge: Boolean) extends ColumnWriter {
  protected final val offsets = new Bytes
  endAt(0)

  protected final def endAt(offset: Int): Unit =
    if (isLarge) offsets.addLong(offset.toLong) else offsets.addInt(offset)

  final override def clear(): Unit = {
    super.clear()
    endAt(0)
  }
}

private abstract class BytesWriter(isLarge: Boolean) extends OffsetsWriter(isLarge) {
  protected final val data = new Bytes
  protected final def buffers: Seq[Bytes] = offsets :: data :: Nil
  protected final def putBlank(): Unit = endAt(data.size)
}

private final class BinaryWriter(isLarge: Boolean) extends BytesWriter(isLarge) {
  protected def put(from: SpecializedGetters, at: Int): Unit = {
    val bytes = from.getBinary(at)
    data.add(bytes, 0, bytes.length)
    endAt(data.size)
  }
}

private final class StringWriter(isLarge: Boolean) extends BytesWriter(isLarge) {
  protected def put(from: SpecializedGetters, at: Int): Unit = add(from.getUTF8String(at))

  override protected def putRange(from: ColumnVector, start: Int, end: Int): Unit = {
    var at = start
    while (at < end) {
      add(from.getUTF8String(at))
      at += 1
    }
  }

  private def add(text: UTF8String): Unit = {
    val address = data.extend(text.numBytes.toLong)
    text.writeToMemory(data.array, address)
    endAt(data.size)
  }
}
