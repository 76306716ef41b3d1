package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{UnsafeProjection, UnsafeRow}
import org.apache.spark.sql.types.DataType
import org.apache.spark.unsafe.Platform

/** Rows that wait for their results, and are taken in the order in which they were added. */
private final class RowStore(fieldCount: Int) {
  private val bytes = new Bytes
  private val taken = new UnsafeRow(fieldCount)
  private var position = 0

  def clear(): Unit = {
    bytes.size = 0
    position = 0
  }

  /** The size takes 8 bytes, which keeps each row aligned. */
  def add(row: UnsafeRow): Unit = {
    bytes.addLong(row.getSizeInBytes.toLong)
    val address = bytes.extend(row.getSizeInBytes.toLong)
    row.writeToMemory(bytes.array, address)
  }

  def take(): UnsafeRow = {
    val address = Platform.BYTE_ARRAY_OFFSET.toLong + position
    val size = Platform.getLong(bytes.array, address).toInt
    taken.pointTo(bytes.array, address + 8, size)
    position += 8 + size
    taken
  }
}

/** Nearly every operator gives unsafe rows, which know their size, but none has to. */
private final class ToUnsafe(types: Seq[DataType]) {
  private lazy val convert = UnsafeProjection.create(types.toArray)

  def apply(row: InternalRow): UnsafeRow = row match {
    case unsafe: UnsafeRow => unsafe
    case other => convert(other)
  }
}
