package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.types.DataType
import org.apache.spark.sql.vectorized.ColumnarBatch

/**
 * What each task of a `NodeEvalExec` does. `arguments` are ordinals in the input, and `picks` in
 * the input followed by the results.
 */
private final class ScalarWork(
    val task: WorkerTask,
    val inputTypes: Seq[DataType],
    val arguments: Array[Int],
    val picks: Array[Int],
    mayGrowBatches: Boolean
) extends Serializable {
  val passesColumns: Boolean = picks.exists(_ < inputTypes.length)

  def newBatchSize(): BatchSize = new BatchSize(task.limits, mayGrowBatches)

  def newArguments(): StructWriter =
    new StructWriter(arguments.map(ordinal => ColumnWriter(inputTypes(ordinal), task.isLarge)))

  def onRows(rows: Iterator[InternalRow]): Iterator[InternalRow] = new ScalarRows(this, rows)

  def onColumns(batches: Iterator[ColumnarBatch]): Iterator[ColumnarBatch] =
    new ScalarColumns(this, batches)
}
