package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.expressions.SpecializedGetters
import org.apache.spark.sql.types._
import org.apache.spark.sql.vectorized.{ColumnVector, ColumnarArray}

/** Gathers one column of a batch in Arrow's layout, from rows or from a scan's vectors. */
private abstract class ColumnWriter {
  private var valueCount = 0
  private var nullCount = 0

  /** Arrow's bitmap, inverted, so that a value costs nothing here. */
  private val nulls = new Bytes

  protected def put(from: SpecializedGetters, at: Int): Unit
  protected def putBlank(): Unit
  protected def buffers: Seq[Bytes]
  protected def children: Seq[ColumnWriter] = Nil

  /** Values of which none is null. The busiest types have loops of their own. */
  protected def putRange(from: ColumnVector, start: Int, end: Int): Unit = {
    val values = new ColumnarArray(from, 0, end)
    var at = start
    while (at < end) {
      put(values, at)
      at += 1
    }
  }

  final def length: Int = valueCount

  final def append(from: SpecializedGetters, at: Int): Unit =
    if (from.isNullAt(at)) appendNull()
    else {
      put(from, at)
      valueCount += 1
    }

  final def appendNull(): Unit = {
    nulls.setBit(valueCount)
    nullCount += 1
    putBlank()
    valueCount += 1
  }

  final def appendRange(from: ColumnVector, start: Int, end: Int): Unit = from match {
    case picked: PickedVector => appendRuns(picked, start, end)
    case _ => appendAdjacent(from, start, end)
  }

  private def appendRuns(from: PickedVector, start: Int, end: Int): Unit = {
    var at = start
    while (at < end) {
      val first = from.rowOf(at)
      var count = 1
      while (at + count < end && from.rowOf(at + count) == first + count) count += 1
      appendRange(from.whole, first, first + count)
      at += count
    }
  }

  /** `hasNull` is not asked: it is false for a column that a file lacks. */
  private def appendAdjacent(from: ColumnVector, start: Int, end: Int): Unit = {
    var at = start
    while (at < end) {
      val first = at
      while (at < end && !from.isNullAt(at)) at += 1
      if (at > first) putRange(from, first, at)
      valueCount += at - first
      if (at < end) appendNull()
      at += 1
    }
  }

  /** Counts values whose parts were written directly. */
  protected final def counted(values: Int): Unit = valueCount += values

  final def byteSize: Long = buffers.map(_.size.toLong).sum + children.map(_.byteSize).sum

  /** Adds the column to `message`. It must be cleared before it takes more. */
  def addTo(message: BatchMessage): Unit = {
    message.addNode(valueCount, nullCount)
    if (nullCount > 0) nulls.coverBits(valueCount)
    for (index <- 0 until nulls.size) nulls.array(index) = (~nulls.array(index)).toByte
    val lastBits = valueCount % 8
    if (nullCount > 0 && lastBits > 0) {
      nulls.array(nulls.size - 1) = (nulls.array(nulls.size - 1) & ((1 << lastBits) - 1)).toByte
    }
    (nulls +: buffers).foreach(message.addBuffer)
    children.foreach(_.addTo(message))
  }

  def clear(): Unit = {
    valueCount = 0
    nullCount = 0
    (nulls +: buffers).foreach(_.size = 0)
    children.foreach(_.clear())
  }
}

private object ColumnWriter {

  /** With `isLarge`, text and binary values have 64-bit offsets. */
  def apply(dataType: DataType, isLarge: Boolean): ColumnWriter = {
    def all(types: Seq[DataType]): Array[ColumnWriter] = types.map(apply(_, isLarge)).toArray
    Types.stored(dataType) match {
      case NullType => new VoidWriter
      case BooleanType => new BooleanWriter
      case ByteType => new ByteWriter
      case ShortType => new ShortWriter
      case FloatType => new FloatWriter
      case DoubleType => new DoubleWriter
      case CalendarIntervalType => new IntervalWriter
      case decimal: DecimalType => new DecimalWriter(decimal)
      case BinaryType => new BinaryWriter(isLarge)
      case _: StringType => new StringWriter(isLarge)
      case array: ArrayType => new ArrayWriter(apply(array.elementType, isLarge))
      case map: MapType => new MapWriter(new StructWriter(all(Types.parts(map))))
      case struct: StructType => new StructWriter(all(Types.parts(struct)))
      case other if Types.isInt(other) => new IntWriter
      case other if Types.isLong(other) => new LongWriter
      case other if Types.isVariant(other) => new VariantWriter(all(Types.VariantParts))
      case other if Spatial.is(other) => new SpatialWriter(other, all(Spatial.Parts))
      case other => throw new IllegalArgumentException(s"No writer for $other")
    }
  }
}
