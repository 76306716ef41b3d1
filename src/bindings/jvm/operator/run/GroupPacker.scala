package org.apache.spark.sql.sparknode_BUILD

import org.apache.arrow.vector.types.pojo.{ArrowType, Field, FieldType}
import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.{RowOrdering, UnsafeRow}

import Family.Converters._

/** Sees the groups as they are packed. */
private class GroupWatcher {

  /** Whether no rows at all are a group too. */
  def needsGroup: Boolean = false
  def onRow(row: InternalRow): Unit = ()

  /** Gives the bytes that it keeps for the group. */
  def onEnd(key: UnsafeRow): Int = 0
}

/**
 * Packs sorted inputs into batches of many groups. Each row of a batch is a piece of a group: a
 * list of rows for each side, and whether the group ends there. Only a group that would fill a
 * batch by itself has several pieces. Keys are equal where Spark's ordering says so.
 */
private final class GroupPacker(
    shapes: Seq[SideShape],
    inputs: Seq[Iterator[InternalRow]],
    task: WorkerTask,
    watcher: GroupWatcher
) extends GroupSender {
  private val sides =
    shapes.zip(inputs).map(it => new GroupSide(it._1, it._2, task.isLarge)).toArray
  private val order = RowOrdering.createNaturalAscendingOrdering(shapes.head.keys.map(_.dataType))
  private val limits = task.limits
  private val ends = new BooleanWriter
  private val batch = new StructWriter((sides.toList.map(_.pieces) :+ ends).toArray[ColumnWriter])
  private val key = UnsafeRow.createFromByteArray(0, shapes.head.keys.length)
  private var isGroupOwed = watcher.needsGroup
  private var isInGroup = false
  private var rows = 0
  private var bytes = 0L

  def sendBatch(exchange: Exchange): Boolean = {
    rows = 0
    bytes = 0L
    while (rows < limits.rows && bytes < limits.bytes && (isInGroup || startGroup())) addPiece()
    val hasPieces = batch.length > 0
    if (hasPieces) exchange.send(batch, rows)
    hasPieces
  }

  private def startGroup(): Boolean = {
    val (left, right) = (sides(0).key, sides(sides.length - 1).key)
    val isLeftFirst =
      right == null || (left eq right) || (left != null && order.compare(left, right) <= 0)
    val least = if (isLeftFirst) left else right
    val hasGroup = least != null || isGroupOwed
    if (least != null) key.copyFrom(least)
    isGroupOwed = false
    hasGroup
  }

  /** All of a group's left rows go before any of its right rows. */
  private def addPiece(): Unit = {
    val rowsEnd = rows + limits.rows
    val bytesEnd = bytes + limits.bytes
    var isCut = false
    var index = 0
    while (index < sides.length) {
      val side = sides(index)
      while (!isCut && side.key != null && order.compare(side.key, key) == 0) {
        isCut = rows >= rowsEnd || bytes >= bytesEnd
        if (!isCut) {
          watcher.onRow(side.row)
          bytes += side.take()
          rows += 1
        }
      }
      side.pieces.endList()
      index += 1
    }
    if (!isCut) bytes += watcher.onEnd(key)
    isInGroup = isCut
    ends.appendValue(!isCut)
    batch.appended(1)
  }
}

private object GroupPacker {

  /** Added to Spark's eval type, so that a worker that does not know this form refuses it. */
  val EvalTypeOffset = 1000

  /** The fields of a batch, given those of each side's rows. */
  def fields(sides: Seq[Seq[Field]]): Seq[Field] = {
    def field(name: String, arrowType: ArrowType, children: Field*): Field =
      new Field(name, FieldType.notNullable(arrowType), children.asJava)
    val lists = sides.map { columns =>
      field("rows", ArrowType.List.INSTANCE, field("row", ArrowType.Struct.INSTANCE, columns: _*))
    }
    lists :+ field("ends", ArrowType.Bool.INSTANCE)
  }
}
