package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.types.Decimal
import org.apache.spark.sql.vectorized.{ColumnVector, ColumnarArray, ColumnarMap}
import org.apache.spark.unsafe.types.UTF8String

/** `length` rows of a scan's vector, in their order. `rowOf` gives where each is in `whole`. */
private final class PickedVector(val whole: ColumnVector, val rowOf: Int => Int, length: Int)
    extends ColumnVector(whole.dataType) {
  def close(): Unit = ()
  def hasNull: Boolean = numNulls > 0
  lazy val numNulls: Int = (0 until length).count(isNullAt)
  def isNullAt(row: Int): Boolean = whole.isNullAt(rowOf(row))
  def getBoolean(row: Int): Boolean = whole.getBoolean(rowOf(row))
  def getByte(row: Int): Byte = whole.getByte(rowOf(row))
  def getShort(row: Int): Short = whole.getShort(rowOf(row))
  def getInt(row: Int): Int = whole.getInt(rowOf(row))
  def getLong(row: Int): Long = whole.getLong(rowOf(row))
  def getFloat(row: Int): Float = whole.getFloat(rowOf(row))
  def getDouble(row: Int): Double = whole.getDouble(rowOf(row))
  def getArray(row: Int): ColumnarArray = whole.getArray(rowOf(row))
  def getMap(row: Int): ColumnarMap = whole.getMap(rowOf(row))
  def getUTF8String(row: Int): UTF8String = whole.getUTF8String(rowOf(row))
  def getBinary(row: Int): Array[Byte] = whole.getBinary(rowOf(row))
  def getDecimal(row: Int, precision: Int, scale: Int): Decimal =
    whole.getDecimal(rowOf(row), precision, scale)
  def getChild(ordinal: Int): ColumnVector =
    new PickedVector(whole.getChild(ordinal), rowOf, length)
}
