package org.apache.spark.sql.sparknode_BUILD

import scala.collection.mutable

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.catalyst.expressions.aggregate.AggregateExpression
import org.apache.spark.sql.types.DataType

/** `mostObjects` limits the keys where a built-in's buffer holds objects. Batches may grow or not. */
private final case class FoldTasks(
    hashed: WorkerTask,
    sorted: WorkerTask,
    mostObjects: Int,
    mayGrow: Boolean
)

/** What a task of `NodeAggregateExec` does with its partition. */
private final case class AggregateWork(
    shape: SideShape,
    input: Seq[Attribute],
    keys: Seq[Attribute],
    aggregates: Seq[AggregateExpression],
    outputTypes: Seq[DataType]
) {

  /** A row for each group of a sorted partition. */
  def onGroups(task: WorkerTask)(rows: Iterator[InternalRow]): Iterator[InternalRow] = {
    val builtIns = new BuiltIns(keys, input, aggregates)
    val waiting = mutable.Queue.empty[UnsafeRow]
    val watcher = new GroupWatcher {
      private var buffer = builtIns.newBuffer()
      override def needsGroup: Boolean = keys.isEmpty
      override def onRow(row: InternalRow): Unit = builtIns.add(buffer, row)
      override def onEnd(key: UnsafeRow): Int = {
        val kept = builtIns.result(key, buffer).copy()
        waiting += kept
        buffer = builtIns.newBuffer()
        kept.getSizeInBytes
      }
    }
    val answers =
      new GroupResults(task, () => new GroupPacker(Seq(shape), Seq(rows), task, watcher))
    join(task, answers, () => if (waiting.isEmpty) null else waiting.dequeue())
  }

  /**
   * States for a partition in any order. Rows are folded as they come for as long as their states
   * fit in memory. The rest are sorted, on disk if need be, and folded one key at a time.
   */
  def fold(tasks: FoldTasks, rows: FoldInput): Iterator[InternalRow] = {
    val FoldTasks(hashed, sorted, mostObjects, mayGrow) = tasks
    val builtIns = new BuiltIns(keys, input, aggregates)
    if (!rows.hasNext) return if (keys.isEmpty) Iterator(blank(hashed, builtIns)) else rows
    val mostKeys = if (builtIns.holdsObjects) mostObjects else Int.MaxValue
    val table =
      new FoldTable(shape, rows, builtIns, mostKeys, new BatchSize(hashed.limits, mayGrow))
    val states = new GroupResults(hashed, () => table).filter { answer =>
      if (answer.isNullAt(0)) table.close()
      !answer.isNullAt(0)
    }
    join(hashed, states, () => table.takeResult()) ++
      table.sortedRest().fold(Iterator[InternalRow]())(onGroups(sorted))
  }

  /** Adaptive execution takes a step's rows for the most that the aggregation can give. */
  private def blank(task: WorkerTask, builtIns: BuiltIns): InternalRow = {
    val buffers = builtIns.result(new UnsafeRow(0), builtIns.newBuffer())
    val noStates = new GenericInternalRow(task.resultTypes.length)
    UnsafeProjection.create(outputTypes.toArray).apply(new JoinedRow(buffers, noStates))
  }

  /** Puts each answer after what was kept here for its group. `nextKept` gives null at the end. */
  private def join(
      task: WorkerTask,
      answers: Iterator[InternalRow],
      nextKept: () => UnsafeRow
  ): Iterator[InternalRow] = {
    val project = UnsafeProjection.create(outputTypes.toArray)
    val toUnsafe = new ToUnsafe(task.resultTypes)
    val joined = new JoinedRow
    new Pulled[InternalRow] {
      protected def pull(): InternalRow = {
        val hasAnswer = answers.hasNext
        val kept = nextKept()
        Damage.check(hasAnswer == (kept != null), "it does not have one result for each group")
        if (hasAnswer) project(joined(kept, toUnsafe(answers.next()))) else null
      }
    }
  }
}
