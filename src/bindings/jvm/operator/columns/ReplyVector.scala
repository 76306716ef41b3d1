package org.apache.spark.sql.sparknode_BUILD

import java.math.{BigDecimal, BigInteger}
import java.nio.ByteBuffer
import java.util.Arrays

import org.apache.spark.sql.types._
import org.apache.spark.sql.vectorized.{ColumnVector, ColumnarArray, ColumnarMap}
import org.apache.spark.unsafe.types.UTF8String

/**
 * A column of results, in the buffers that the worker sent. Spark reads text and lists with no
 * check of bounds, so `load` refuses whatever would lead outside a buffer.
 */
private final class ReplyVector(declared: DataType, isLarge: Boolean)
    extends ColumnVector(Types.stored(declared)) {
  private val parts: Array[ReplyVector] = {
    val types = dataType match {
      case CalendarIntervalType => Seq(IntegerType, IntegerType, LongType)
      case other if Spatial.is(other) => Spatial.Parts
      case other => if (Types.isVariant(other)) Types.VariantParts else Types.parts(other)
    }
    types.map(new ReplyVector(_, isLarge)).toArray
  }
  private val spatial = if (Spatial.is(dataType)) new Spatial(dataType) else null
  private val isVoid = dataType == NullType
  private var nullCount = 0
  private var validity = ReplyBody.NoBytes
  private var offsets = ReplyBody.NoBytes
  private var values = ReplyBody.NoBytes

  /** Takes the next column of `body` in place of the present one, and gives its length. */
  def load(body: ReplyBody): Int = {
    val (length, nulls) = body.nextNode()
    nullCount = if (isVoid) length else nulls
    if (isVoid) return length
    validity = body.nextBuffer(validity, if (nulls == 0) 0L else Bytes.ofBitmap(length).toLong)
    dataType match {
      case BooleanType => values = body.nextBuffer(values, Bytes.ofBitmap(length).toLong)
      case fixed if Types.width(fixed) > 0 =>
        values = body.nextBuffer(values, length.toLong * Types.width(fixed))
        if (fixed == CalendarIntervalType) splitIntervals(length)
      case text if Types.isBytes(text) =>
        values = body.nextBuffer(values, loadOffsets(body, length, isLarge).toLong)
      case _: ArrayType => expectElements(loadOffsets(body, length, false), parts(0).load(body))
      case _: MapType =>
        val end = loadOffsets(body, length, false)
        val (entries, _) = body.nextNode()
        body.nextBuffer(ReplyBody.NoBytes, 0L)
        expectElements(end, entries)
        loadParts(body, entries)
      case _ => loadParts(body, length)
    }
    length
  }

  private def loadParts(body: ReplyBody, length: Int): Unit =
    for (part <- parts) Damage.check(part.load(body) == length, "a field has the wrong length")

  private def expectElements(end: Int, elements: Int): Unit =
    Damage.check(end <= elements, "a list ends past its elements")

  /** Leaves them as ints, and gives the last. */
  private def loadOffsets(body: ReplyBody, length: Int, areLong: Boolean): Int = {
    val count = if (length == 0) 0L else length + 1L
    offsets = body.nextBuffer(offsets, count * (if (areLong) 8 else 4))
    var last = 0L
    var index = 0
    while (index < count) {
      val offset = if (areLong) offsets.getLong(8 * index) else offsets.getInt(4 * index).toLong
      if (offset < last || offset > Bytes.Max) throw Damage("its offsets are out of order")
      if (areLong) offsets.putInt(4 * index, offset.toInt)
      last = offset
      index += 1
    }
    last.toInt
  }

  /** Spark reads an interval as three columns, and Arrow has nanoseconds for its microseconds. */
  private def splitIntervals(length: Int): Unit = {
    for (part <- parts) part.values = ReplyBody.allocate(length * Types.width(part.dataType))
    for (row <- 0 until length) {
      parts(0).values.putInt(4 * row, values.getInt(16 * row))
      parts(1).values.putInt(4 * row, values.getInt(16 * row + 4))
      parts(2).values.putLong(8 * row, values.getLong(16 * row + 8) / 1000)
    }
  }

  private def bit(bits: ByteBuffer, row: Int): Boolean =
    (bits.get(row >>> 3) & (1 << (row & 7))) != 0
  private def start(row: Int): Int = offsets.getInt(4 * row)
  private def size(row: Int): Int = start(row + 1) - start(row)

  def close(): Unit = ()
  def hasNull: Boolean = nullCount > 0
  def numNulls: Int = nullCount
  def isNullAt(row: Int): Boolean = nullCount > 0 && (isVoid || !bit(validity, row))
  def getBoolean(row: Int): Boolean = bit(values, row)
  def getByte(row: Int): Byte = values.get(row)
  def getShort(row: Int): Short = values.getShort(2 * row)
  def getInt(row: Int): Int = values.getInt(4 * row)
  def getLong(row: Int): Long = values.getLong(8 * row)
  def getFloat(row: Int): Float = values.getFloat(4 * row)
  def getDouble(row: Int): Double = values.getDouble(8 * row)
  def getChild(ordinal: Int): ColumnVector = parts(ordinal)

  def getArray(row: Int): ColumnarArray =
    if (isNullAt(row)) null else new ColumnarArray(parts(0), start(row), size(row))

  def getMap(row: Int): ColumnarMap =
    if (isNullAt(row)) null else new ColumnarMap(parts(0), parts(1), start(row), size(row))

  def getUTF8String(row: Int): UTF8String =
    if (isNullAt(row)) null else UTF8String.fromBytes(values.array, start(row), size(row))

  def getBinary(row: Int): Array[Byte] =
    if (isNullAt(row)) null
    else if (spatial != null) spatial.join(parts(0).getInt(row), parts(1).getBinary(row))
    else Arrays.copyOfRange(values.array, start(row), start(row + 1))

  def getDecimal(row: Int, precision: Int, scale: Int): Decimal =
    if (isNullAt(row)) null
    else if (precision <= Decimal.MAX_LONG_DIGITS) {
      Decimal.createUnsafe(values.getLong(16 * row), precision, scale)
    } else {
      val bigEndian = ByteBuffer.allocate(16)
      bigEndian.putLong(values.getLong(16 * row + 8)).putLong(values.getLong(16 * row))
      Decimal(new BigDecimal(new BigInteger(bigEndian.array), scale), precision, scale)
    }
}
