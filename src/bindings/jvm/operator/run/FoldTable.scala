package org.apache.spark.sql.sparknode_BUILD

import java.util.ArrayList

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation
import org.apache.spark.sql.execution.{PlanLater, SortExec, UnsafeExternalRowSorter}

/**
 * Sends unsorted rows as one long group, each with the number of its key, for which the worker keeps
 * a state. Keys are told apart by their bytes, and the step after the shuffle joins those that
 * Spark holds equal. Rows whose keys find no room are set aside.
 */
private final class FoldTable(
    shape: SideShape,
    input: FoldInput,
    builtIns: BuiltIns,
    mostKeys: Int,
    batchSize: BatchSize
) extends GroupSender {
  private val keys = new KeyNumbers
  private val buffers = new ArrayList[InternalRow]
  private val room = math.max(1, math.min(mostKeys, FoldTable.MostKeys))
  private var keptBytes = 0L
  private var isClosed = false
  private var isEnded = false
  private var taken = 0
  private var setAside: UnsafeExternalRowSorter = _

  private val toUnsafe = new ToUnsafe(shape.inputTypes)
  private val toKey = SideShape.projection(shape.keys)
  private val numbers = new NumberWriter
  private val rows = new StructWriter(input.arguments :+ numbers)
  private val pieces = new ArrayWriter(rows)
  private val ends = new BooleanWriter
  private val batch = new StructWriter(Array[ColumnWriter](pieces, ends))

  /** The worker's states have filled their share of its memory, so it is sent no more rows. */
  def close(): Unit = isClosed = shape.keys.nonEmpty

  /** A batch brings few new keys, so that the worker can weigh their states before it has many. */
  def sendBatch(exchange: Exchange): Boolean = !isEnded && {
    val keysEnd = keys.size + math.max(FoldTable.FirstKeys, keys.size / 4)
    var count = 0
    var bytes = 0L
    batchSize.begin()
    while (!isClosed && keys.size < keysEnd && batchSize.hasRoom(count, bytes) && input.hasNext) {
      val row = input.next()
      val number = numberOf(row)
      if (number < 0) putAside(row)
      else {
        if (!builtIns.isNone) builtIns.add(buffers.get(number), toUnsafe(row))
        numbers.add(number)
        bytes += input.gather()
        count += 1
      }
    }
    input.flush()
    rows.appended(count)
    isEnded = isClosed || !input.hasNext
    pieces.endList()
    ends.appendValue(isEnded)
    batch.appended(1)
    exchange.send(batch, count)
    true
  }

  /** -1 if there is no room. */
  private def numberOf(row: InternalRow): Int = {
    val key = toKey(row)
    val found = keys.find(key)
    if (found >= 0) found else admit(key, row)
  }

  /** A key's first row stands for the size of its buffer. */
  private def admit(key: UnsafeRow, row: InternalRow): Int = {
    if (keys.size >= room || keptBytes >= FoldTable.MostBytes) return -1
    buffers.add(builtIns.newBuffer())
    keptBytes += key.getSizeInBytes + (if (builtIns.isNone) 0 else toUnsafe(row).getSizeInBytes)
    keys.add(key)
  }

  private def putAside(row: InternalRow): Unit = {
    if (setAside == null) {
      val rows = PlanLater(LocalRelation(shape.inputTypes.map(AttributeReference("column", _)())))
      setAside = SortExec(shape.keys.map(SortOrder(_, Ascending)), false, rows).createSorter()
    }
    setAside.insertRow(toUnsafe(row))
  }

  /** What is kept here for the next key in the order of their numbers, or null after the last. */
  def takeResult(): UnsafeRow = {
    Damage.check(isEnded, "it gives states before its input has ended")
    if (taken == keys.size) return null
    taken += 1
    builtIns.result(keys(taken - 1), buffers.set(taken - 1, null))
  }

  /** The rows that were not sent, if there are any, by their keys. */
  def sortedRest(): Option[Iterator[InternalRow]] = {
    while (input.hasNext) putAside(input.next())
    Option(setAside).map(_.sort())
  }
}

private final class NumberWriter extends FixedWriter(Integer.BYTES) {
  protected def put(from: SpecializedGetters, at: Int): Unit = values.addInt(from.getInt(at))

  def add(number: Int): Unit = {
    values.addInt(number)
    counted(1)
  }
}

private object FoldTable {
  private val FirstKeys = 8
  private val MostKeys = 128 * 1024
  private val MostBytes = 16L << 20
}
