package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.expressions.SpecializedGetters
import org.apache.spark.sql.types.{Decimal, DecimalType}
import org.apache.spark.sql.vectorized.ColumnVector
import org.apache.spark.unsafe.Platform

private abstract class FixedWriter(width: Int) extends ColumnWriter {
  protected final val values = new Bytes
  protected final def buffers: Seq[Bytes] = values :: Nil
  protected final def putBlank(): Unit = values.addZeros(width)
}

private final class VoidWriter extends FixedWriter(0) {
  protected def put(from: SpecializedGetters, at: Int): Unit = ()

  /** It lacks even the bitmap. */
  override def addTo(message: BatchMessage): Unit = message.addNode(length, length)
}

private final class BooleanWriter extends ColumnWriter {
  private val bits = new Bytes
  protected def buffers: Seq[Bytes] = bits :: Nil
  protected def putBlank(): Unit = bits.coverBits(length + 1)
  protected def put(from: SpecializedGetters, at: Int): Unit = set(length, from.getBoolean(at))

  override protected def putRange(from: ColumnVector, start: Int, end: Int): Unit =
    for (at <- start until end) set(length + at - start, from.getBoolean(at))

  def appendValue(value: Boolean): Unit = {
    set(length, value)
    counted(1)
  }

  private def set(index: Int, value: Boolean): Unit =
    if (value) bits.setBit(index) else bits.coverBits(index + 1)
}

private final class ByteWriter extends FixedWriter(1) {
  protected def put(from: SpecializedGetters, at: Int): Unit = {
    val address = values.extend(1)
    Platform.putByte(values.array, address, from.getByte(at))
  }
}

private final class ShortWriter extends FixedWriter(2) {
  protected def put(from: SpecializedGetters, at: Int): Unit = {
    val address = values.extend(2)
    Platform.putShort(values.array, address, from.getShort(at))
  }
}

private final class FloatWriter extends FixedWriter(4) {
  protected def put(from: SpecializedGetters, at: Int): Unit =
    values.addInt(java.lang.Float.floatToRawIntBits(from.getFloat(at)))
}

private final class IntWriter extends FixedWriter(4) {
  protected def put(from: SpecializedGetters, at: Int): Unit = values.addInt(from.getInt(at))

  override protected def putRange(from: ColumnVector, start: Int, end: Int): Unit = {
    val origin = values.extend(4L * (end - start)) - 4L * start
    val array = values.array
    var at = start
    while (at < end) {
      Platform.putInt(array, origin + 4L * at, from.getInt(at))
      at += 1
    }
  }
}

private final class LongWriter extends FixedWriter(8) {
  protected def put(from: SpecializedGetters, at: Int): Unit = values.addLong(from.getLong(at))

  override protected def putRange(from: ColumnVector, start: Int, end: Int): Unit = {
    val origin = values.extend(8L * (end - start)) - 8L * start
    val array = values.array
    var at = start
    while (at < end) {
      Platform.putLong(array, origin + 8L * at, from.getLong(at))
      at += 1
    }
  }
}

private final class DoubleWriter extends FixedWriter(8) {
  protected def put(from: SpecializedGetters, at: Int): Unit =
    values.addLong(java.lang.Double.doubleToRawLongBits(from.getDouble(at)))

  override protected def putRange(from: ColumnVector, start: Int, end: Int): Unit = {
    val origin = values.extend(8L * (end - start)) - 8L * start
    val array = values.array
    var at = start
    while (at < end) {
      Platform.putDouble(array, origin + 8L * at, from.getDouble(at))
      at += 1
    }
  }
}

/** The unscaled value, in 128 bits. */
private final class DecimalWriter(decimal: DecimalType) extends FixedWriter(16) {
  protected def put(from: SpecializedGetters, at: Int): Unit = {
    val value = from.getDecimal(at, decimal.precision, decimal.scale)
    if (decimal.precision <= Decimal.MAX_LONG_DIGITS) {
      val unscaled = value.toUnscaledLong
      values.addLong(unscaled)
      values.addLong(unscaled >> 63)
    } else {
      val unscaled = value.toJavaBigDecimal.setScale(decimal.scale).unscaledValue
      values.addLong(unscaled.longValue)
      values.addLong(unscaled.shiftRight(64).longValue)
    }
  }
}

/** Months, days and nanoseconds. */
private final class IntervalWriter extends FixedWriter(16) {
  protected def put(from: SpecializedGetters, at: Int): Unit = {
    val interval = from.getInterval(at)
    values.addInt(interval.months)
    values.addInt(interval.days)
    values.addLong(Math.multiplyExact(interval.microseconds, 1000L))
  }
}
