package org.apache.spark.sql.sparknode_BUILD

import java.util.ArrayList

import org.apache.spark.sql.catalyst.expressions.UnsafeRow
import org.apache.spark.unsafe.Platform

/** Numbers keys from 0 as they are added, and tells them apart by their bytes. It is asked for each row. */
private final class KeyNumbers {
  private val keys = new ArrayList[UnsafeRow]

  /** One more than a key's number, or 0. It is kept sparse, as a second probe is a missed branch. */
  private var places = new Array[Int](4096)

  def size: Int = keys.size
  def apply(number: Int): UnsafeRow = keys.get(number)

  /** -1 for a key that is not here. */
  def find(key: UnsafeRow): Int = places(placeOf(key)) - 1

  def add(key: UnsafeRow): Int = {
    keys.add(key.copy())
    if (4 * size <= places.length) places(placeOf(key)) = size
    else {
      places = new Array[Int](2 * places.length)
      for (number <- 0 until size) places(placeOf(keys.get(number))) = number + 1
    }
    size - 1
  }

  /** Where the key is, or belongs. */
  private def placeOf(key: UnsafeRow): Int = {
    var hash = 0L
    var at = 0
    while (at < key.getSizeInBytes) {
      val word = Platform.getLong(key.getBaseObject, key.getBaseOffset + at)
      hash = (hash ^ word) * KeyNumbers.Spread
      hash ^= hash >>> 32
      at += 8
    }
    val mask = places.length - 1
    var place = ((hash * KeyNumbers.Spread) >>> 32).toInt & mask
    while (places(place) != 0 && !keys.get(places(place) - 1).equals(key))
      place = (place + 1) & mask
    place
  }
}

private object KeyNumbers {

  /** 2^64 over the golden ratio. */
  private final val Spread = 0x9e3779b97f4a7c15L
}
