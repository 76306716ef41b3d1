package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters
import org.apache.spark.sql.execution.vectorized.WritableColumnVector
import org.apache.spark.sql.vectorized.ColumnVector

/** A struct column, and also the columns of a batch. */
private class StructWriter(val fields: Array[ColumnWriter]) extends ColumnWriter {
  private val inOrder = fields.indices.toArray
  protected final def buffers: Seq[Bytes] = Nil
  final override protected val children: Seq[ColumnWriter] = fields.toList
  protected final def putBlank(): Unit = fields.foreach(_.appendNull())

  protected def rowAt(from: SpecializedGetters, at: Int): InternalRow =
    from.getStruct(at, fields.length)

  protected final def put(from: SpecializedGetters, at: Int): Unit =
    putFields(rowAt(from, at), inOrder)

  final override protected def putRange(from: ColumnVector, start: Int, end: Int): Unit =
    for (index <- fields.indices) fields(index).appendRange(from.getChild(index), start, end)

  final def appendRow(row: InternalRow, ordinals: Array[Int]): Unit = {
    putFields(row, ordinals)
    counted(1)
  }

  /** Counts the values that were appended to each of `fields`. */
  final def appended(values: Int): Unit = counted(values)

  private def putFields(row: InternalRow, ordinals: Array[Int]): Unit = {
    var index = 0
    while (index < fields.length) {
      fields(index).append(row, ordinals(index))
      index += 1
    }
  }
}

private final class VariantWriter(parts: Array[ColumnWriter]) extends StructWriter(parts) {
  override protected def rowAt(from: SpecializedGetters, at: Int): InternalRow =
    Family.variantParts(from, at)
}

private abstract class ListWriter(elements: ColumnWriter) extends OffsetsWriter(false) {
  protected final def buffers: Seq[Bytes] = offsets :: Nil
  final override protected def children: Seq[ColumnWriter] = elements :: Nil
  protected final def partCount: Int = elements.length

  /** Ends a list whose elements were appended directly. */
  final def endList(): Unit = {
    endAt(elements.length)
    counted(1)
  }

  final override protected def putRange(from: ColumnVector, start: Int, end: Int): Unit =
    from match {
      case lists: WritableColumnVector => putRuns(lists, start, end)
      case _ => super.putRange(from, start, end)
    }
}

private final class ArrayWriter(elements: ColumnWriter) extends ListWriter(elements) {
  protected def put(from: SpecializedGetters, at: Int): Unit = {
    val array = from.getArray(at)
    var index = 0
    while (index < array.numElements()) {
      elements.append(array, index)
      index += 1
    }
    endAt(elements.length)
  }

  protected def putParts(from: WritableColumnVector, start: Int, end: Int): Unit =
    elements.appendRange(from.arrayData, start, end)
}

private final class MapWriter(entries: StructWriter) extends ListWriter(entries) {
  protected def put(from: SpecializedGetters, at: Int): Unit = {
    val map = from.getMap(at)
    val (keys, values) = (map.keyArray(), map.valueArray())
    var index = 0
    while (index < map.numElements()) {
      entries.fields(0).append(keys, index)
      entries.fields(1).append(values, index)
      index += 1
    }
    entries.appended(index)
    endAt(entries.length)
  }

  protected def putParts(from: WritableColumnVector, start: Int, end: Int): Unit = {
    for (part <- 0 to 1) entries.fields(part).appendRange(from.getChild(part), start, end)
    entries.appended(end - start)
  }
}
