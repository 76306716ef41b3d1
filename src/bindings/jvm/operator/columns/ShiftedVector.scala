package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.types.Decimal
import org.apache.spark.sql.vectorized.{ColumnVector, ColumnarArray, ColumnarMap}
import org.apache.spark.unsafe.types.UTF8String

/** The `length` rows of a scan's vector from `first` on, to stand beside their results. */
private final class ShiftedVector(whole: ColumnVector, first: Int, length: Int)
    extends ColumnVector(whole.dataType) {
  def close(): Unit = ()
  def hasNull: Boolean = numNulls > 0
  lazy val numNulls: Int = (0 until length).count(isNullAt)
  def isNullAt(row: Int): Boolean = whole.isNullAt(first + row)
  def getBoolean(row: Int): Boolean = whole.getBoolean(first + row)
  def getByte(row: Int): Byte = whole.getByte(first + row)
  def getShort(row: Int): Short = whole.getShort(first + row)
  def getInt(row: Int): Int = whole.getInt(first + row)
  def getLong(row: Int): Long = whole.getLong(first + row)
  def getFloat(row: Int): Float = whole.getFloat(first + row)
  def getDouble(row: Int): Double = whole.getDouble(first + row)
  def getArray(row: Int): ColumnarArray = whole.getArray(first + row)
  def getMap(row: Int): ColumnarMap = whole.getMap(first + row)
  def getUTF8String(row: Int): UTF8String = whole.getUTF8String(first + row)
  def getBinary(row: Int): Array[Byte] = whole.getBinary(first + row)
  def getDecimal(row: Int, precision: Int, scale: Int): Decimal =
    whole.getDecimal(first + row, precision, scale)
  def getChild(ordinal: Int): ColumnVector =
    new ShiftedVector(whole.getChild(ordinal), first, length)
}
