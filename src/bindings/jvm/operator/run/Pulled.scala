package org.apache.spark.sql.sparknode_BUILD

import scala.collection.AbstractIterator

/** An iterator that makes each item when it is asked whether there is one. */
private abstract class Pulled[Item >: Null <: AnyRef] extends AbstractIterator[Item] {
  private var item: Item = null
  private var isEnded = false

  /** Null at the end. */
  protected def pull(): Item

  final def hasNext: Boolean = {
    if (item == null && !isEnded) {
      item = pull()
      isEnded = item == null
    }
    !isEnded
  }

  final def next(): Item = {
    if (!hasNext) throw new NoSuchElementException
    val taken = item
    item = null
    taken
  }
}
