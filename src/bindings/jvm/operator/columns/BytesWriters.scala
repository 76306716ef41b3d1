package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.expressions.SpecializedGetters
import org.apache.spark.sql.execution.vectorized.WritableColumnVector
import org.apache.spark.sql.vectorized.ColumnVector

/** A column whose values are ranges of something else. Its offsets start with a zero. */
private abstract class OffsetsWriter(isLarge: Boolean) extends ColumnWriter {
  protected final val offsets = new Bytes
  endAt(0)

  protected final def endAt(offset: Int): Unit =
    if (isLarge) offsets.addLong(offset.toLong) else offsets.addInt(offset)

  /** How many bytes or elements all the values have. */
  protected def partCount: Int
  protected def putParts(from: WritableColumnVector, start: Int, end: Int): Unit
  protected final def putBlank(): Unit = endAt(partCount)

  /** In a scan's own vectors, the parts of many values lie in one run. */
  protected final def putRuns(from: WritableColumnVector, start: Int, end: Int): Unit = {
    var runStart = 0
    var runEnd = 0
    var at = start
    while (at < end) {
      val count = from.getArrayLength(at)
      if (count > 0 && from.getArrayOffset(at) != runEnd) {
        if (runEnd > runStart) putParts(from, runStart, runEnd)
        runStart = from.getArrayOffset(at)
        runEnd = runStart
      }
      runEnd += count
      endAt(partCount + runEnd - runStart)
      at += 1
    }
    if (runEnd > runStart) putParts(from, runStart, runEnd)
  }

  final override def clear(): Unit = {
    super.clear()
    endAt(0)
  }
}

private abstract class BytesWriter(isLarge: Boolean) extends OffsetsWriter(isLarge) {
  protected final val data = new Bytes
  protected final def buffers: Seq[Bytes] = offsets :: data :: Nil
  protected final def partCount: Int = data.size

  protected final def putParts(from: WritableColumnVector, start: Int, end: Int): Unit = {
    val count = end - start
    data.extend(count.toLong)
    from.arrayData.getByteBuffer(start, count).get(data.array, data.size - count, count)
  }
}

private final class BinaryWriter(isLarge: Boolean) extends BytesWriter(isLarge) {
  protected def put(from: SpecializedGetters, at: Int): Unit = {
    val bytes = from.getBinary(at)
    data.add(bytes, 0, bytes.length)
    endAt(data.size)
  }
}

private final class StringWriter(isLarge: Boolean) extends BytesWriter(isLarge) {
  private val dictionary = new DictionaryCache

  protected def put(from: SpecializedGetters, at: Int): Unit = {
    data.add(from.getUTF8String(at))
    endAt(data.size)
  }

  override protected def putRange(from: ColumnVector, start: Int, end: Int): Unit = from match {
    case scanned: WritableColumnVector if !scanned.hasDictionary => putRuns(scanned, start, end)
    case scanned: WritableColumnVector if dictionary.open(scanned) =>
      var at = start
      while (at < end) {
        dictionary.copy(scanned, at, data)
        endAt(data.size)
        at += 1
      }
    case _ => super.putRange(from, start, end)
  }
}
