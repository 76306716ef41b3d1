package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.vectorized.ColumnarBatchRow

private trait GroupSender {

  /** False if the input had ended. */
  def sendBatch(exchange: Exchange): Boolean
}

/** The rows that a worker gives for packed groups. It is sent a batch for each that it takes. */
private final class GroupResults(task: WorkerTask, newPacker: () => GroupSender)
    extends Pulled[InternalRow] {
  private val exchange = new Exchange(task)
  private val result = new ColumnarBatchRow(exchange.results)
  private lazy val packer = newPacker()
  private var untaken = 0
  private var isInputEnded = false
  private var count = 0
  private var row = 0

  protected def pull(): InternalRow = {
    while (row == count) if (!receive()) return null
    result.rowId = row
    row += 1
    result
  }

  private def receive(): Boolean = {
    while (!isInputEnded && untaken < Exchange.Window) {
      isInputEnded = !packer.sendBatch(exchange)
      if (isInputEnded) exchange.finish() else untaken += 1
    }
    val reply = exchange.receive()
    reply match {
      case Some(Reply.Rows(rows)) =>
        count = rows
        row = 0
      case Some(_) =>
        untaken -= 1
        Damage.check(untaken >= 0, "it takes a batch that was not sent")
      case None => Damage.check(isInputEnded && untaken == 0, "it ends before its input")
    }
    reply.isDefined
  }
}
