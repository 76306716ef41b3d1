package org.apache.spark.sql.sparknode_BUILD

import java.lang.reflect.{InvocationTargetException, Method}

import org.apache.spark.sql.catalyst.InternalRow
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters
import org.apache.spark.sql.types.{BinaryType, DataType, IntegerType}

/**
 * Turns the bytes in which Spark stores a geometry or geography into its parts and back, by Spark's
 * own code, which checks them. Lines before 4.1 lack those classes, and 4.2 changed one of them.
 */
private final class Spatial(dataType: DataType) {
  private val (name, short) =
    if (dataType.typeName.startsWith("geometry")) ("Geometry", "Geom") else ("Geography", "Geog")
  private val value = sparks(s"types.$name")
  private val utilities = sparks("catalyst.util.STUtils").getMethods
  private val open = utilities.find(_.getName == s"deserialize$short").get
  private val store = utilities.find(_.getName == s"serialize${short}FromWKB").get
  private val stored = store.getReturnType
  private val fromBytes = stored.getMethod("fromBytes", classOf[Array[Byte]])
  private val toBytes = stored.getMethod("getBytes")
  private val fromWkb = value.getMethod("fromWKB", classOf[Array[Byte]], Integer.TYPE)
  private val getters = Seq("getSrid", "getBytes").map(value.getMethod(_))

  def split(bytes: Array[Byte]): InternalRow = {
    val opened = call(open, null, call(fromBytes, null, bytes), dataType)
    InternalRow.fromSeq(getters.map(call(_, opened)))
  }

  def join(srid: Int, wkb: Array[Byte]): Array[Byte] = {
    val joined = call(store, null, call(fromWkb, null, wkb, Int.box(srid)), dataType)
    call(toBytes, joined).asInstanceOf[Array[Byte]]
  }

  private def sparks(path: String): Class[_] =
    Class.forName(s"org.apache.spark.sql.$path", true, dataType.getClass.getClassLoader)

  private def call(method: Method, target: AnyRef, arguments: AnyRef*): AnyRef =
    try method.invoke(target, arguments: _*)
    catch { case wrapper: InvocationTargetException => throw wrapper.getCause }
}

private object Spatial {

  /** In Arrow it is a struct of its SRID and its WKB. */
  val Parts: Seq[DataType] = Seq(IntegerType, BinaryType)

  def is(dataType: DataType): Boolean =
    Seq("geometry(", "geography(").exists(dataType.typeName.startsWith)
}

/** It takes only unsafe rows, in which such a value lies as a binary does. */
private final class SpatialWriter(dataType: DataType, parts: Array[ColumnWriter])
    extends StructWriter(parts) {
  private val spatial = new Spatial(dataType)

  override protected def rowAt(from: SpecializedGetters, at: Int): InternalRow =
    spatial.split(from.getBinary(at))
}
