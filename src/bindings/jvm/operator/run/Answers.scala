package org.apache.spark.sql.sparknode_BUILD

import scala.collection.mutable

/**
 * Pairs a scalar task's results with the batches that they answer. Each of `batches` fills
 * `arguments`, and is whatever must be kept until those rows are answered.
 */
private final class Answers[Kept](
    exchange: Exchange,
    arguments: StructWriter,
    batches: Iterator[Kept],
    window: Int
) {
  private val unanswered = mutable.Queue.empty[(Kept, Int)]
  private var isInputEnded = false

  /** The exchange holds `count` results, for the rows from `offset` on in the batch of `kept`. */
  var offset = 0
  var count = 0
  def kept: Kept = unanswered.head._1

  /** Moves to the next results, after which the present ones and their batch are gone. */
  def advance(): Boolean = {
    offset += count
    count = 0
    if (unanswered.nonEmpty && offset == unanswered.head._2) {
      unanswered.dequeue()
      offset = 0
    }
    while (!isInputEnded && unanswered.size < window) sendNext()
    exchange.receive() match {
      case Some(Reply.Rows(rows)) =>
        val isAsked = unanswered.nonEmpty && rows <= unanswered.head._2 - offset
        Damage.check(isAsked, "it has more results than rows")
        count = rows
        rows > 0 || advance()
      case other =>
        Damage.check(other.isEmpty && unanswered.isEmpty, "it has fewer results than rows")
        false
    }
  }

  private def sendNext(): Unit =
    if (batches.hasNext) {
      val batch = batches.next()
      unanswered.enqueue((batch, arguments.length))
      exchange.send(arguments, arguments.length)
    } else {
      isInputEnded = true
      exchange.finish()
    }
}
