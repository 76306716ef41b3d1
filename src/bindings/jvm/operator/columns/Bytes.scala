package org.apache.spark.sql.sparknode_BUILD

import java.util.Arrays

import org.apache.spark.unsafe.Platform
import org.apache.spark.unsafe.types.UTF8String

/**
 * A buffer that grows. All the operator's memory is on the heap, so a task frees it by ending, in
 * whatever way, and a thread that outlives the task can never read freed memory.
 */
private final class Bytes {
  var array: Array[Byte] = Array.emptyByteArray
  var size: Int = 0

  /** Adds `count` bytes, and gives their address in `array`, which may be a new one. */
  def extend(count: Long): Long = {
    if (count > array.length - size) grow(size + count)
    val address = Platform.BYTE_ARRAY_OFFSET.toLong + size
    size += count.toInt
    address
  }

  def addInt(value: Int): Unit = {
    val address = extend(4)
    Platform.putInt(array, address, value)
  }

  def addLong(value: Long): Unit = {
    val address = extend(8)
    Platform.putLong(array, address, value)
  }

  def add(bytes: Array[Byte], start: Int, count: Int): Unit = {
    extend(count)
    System.arraycopy(bytes, start, array, size - count, count)
  }

  def add(text: UTF8String): Unit = {
    val address = extend(text.numBytes.toLong)
    text.writeToMemory(array, address)
  }

  def addZeros(count: Int): Unit = {
    extend(count)
    Arrays.fill(array, size - count, size, 0: Byte)
  }

  /** As a bitmap, which is filled with clear bits as far as it takes. */
  def setBit(index: Int): Unit = {
    coverBits(index + 1)
    array(index >>> 3) = (array(index >>> 3) | (1 << (index & 7))).toByte
  }

  def coverBits(count: Int): Unit = {
    val missing = Bytes.ofBitmap(count) - size
    if (missing > 0) addZeros(missing)
  }

  private def grow(needed: Long): Unit = {
    if (needed > Bytes.Max) {
      throw new IllegalArgumentException(
        "[ERR_UNSUPPORTED] One row's arguments take over 2 GB. Pass the function less at a time."
      )
    }
    array = Arrays.copyOf(array, Bytes.roomFor(needed, array.length))
  }
}

private object Bytes {

  /** The JVM's longest array. */
  val Max: Int = Int.MaxValue - 15

  def ofBitmap(bits: Int): Int = ((bits + 7L) >>> 3).toInt

  def roomFor(needed: Long, present: Int): Int =
    math.min(math.max(needed, math.max(2L * present, 256L)), Max.toLong).toInt
}
