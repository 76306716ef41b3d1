package org.apache.spark.sql.sparknode_BUILD

import java.lang.reflect.Field
import java.util.Arrays

import scala.util.Try

import org.apache.spark.sql.execution.datasources.parquet.ParquetDictionary
import org.apache.spark.sql.execution.vectorized.WritableColumnVector

/**
 * Keeps the texts of a Parquet dictionary side by side, as they are first met. Spark decodes one
 * anew for each row, which is most of the time of reading such a column.
 */
private final class DictionaryCache {
  private var dictionary: AnyRef = _
  private val texts = new Bytes

  /** For each id, where its text starts and, unless it is yet to be met, one more than its size. */
  private var places = Array.emptyIntArray

  /** Whether `copy` can read this vector. */
  def open(vector: WritableColumnVector): Boolean = {
    val found = DictionaryCache.dictionaryOf(vector)
    if (found != null && (found ne dictionary)) {
      dictionary = found
      texts.size = 0
      Arrays.fill(places, 0)
    }
    found != null
  }

  def copy(from: WritableColumnVector, at: Int, to: Bytes): Unit = {
    val place = 2 * from.getDictionaryIds.getDictId(at)
    if (place >= places.length || places(place + 1) == 0) learn(from, at, place)
    to.add(texts.array, places(place), places(place + 1) - 1)
  }

  private def learn(from: WritableColumnVector, at: Int, place: Int): Unit = {
    // This fails first on an id that the dictionary lacks.
    val text = from.getUTF8String(at)
    if (place >= places.length) places = Arrays.copyOf(places, 2 * place + 2)
    places(place) = texts.size
    places(place + 1) = text.numBytes + 1
    texts.add(text)
  }
}

private object DictionaryCache {

  /** Spark wraps a row group's dictionary anew for each batch, and shows neither. */
  private val fields: Option[(Field, Field)] =
    Try((field(classOf[WritableColumnVector]), field(classOf[ParquetDictionary]))).toOption

  private def field(owner: Class[_]): Field = {
    val found = owner.getDeclaredField("dictionary")
    found.setAccessible(true)
    found
  }

  /** Null for a vector with none, or with another format's. */
  private def dictionaryOf(vector: WritableColumnVector): AnyRef = fields match {
    case Some((wrapperField, dictionaryField)) =>
      wrapperField.get(vector) match {
        case wrapper: ParquetDictionary => dictionaryField.get(wrapper)
        case _ => null
      }
    case None => null
  }
}
