package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.execution.vectorized.OnHeapColumnVector
import org.apache.spark.sql.types._
import org.apache.spark.sql.vectorized.ColumnarArray

/** How Spark's types lie in Arrow's buffers. */
private object Types {

  /** A variant is a struct of these. */
  val VariantParts: Seq[DataType] = Seq(BinaryType, BinaryType)

  def stored(dataType: DataType): DataType = dataType match {
    case userDefined: UserDefinedType[_] => stored(userDefined.sqlType)
    case other => other
  }

  // The older lines lack these types' classes.
  def isVariant(dataType: DataType): Boolean = dataType.typeName == "variant"
  private def isTime(dataType: DataType): Boolean = dataType.typeName.startsWith("time(")

  def isInt(dataType: DataType): Boolean = dataType match {
    case IntegerType | DateType | _: YearMonthIntervalType => true
    case _ => false
  }

  def isLong(dataType: DataType): Boolean = dataType match {
    case LongType | TimestampType | TimestampNTZType | _: DayTimeIntervalType => true
    case other => isTime(other)
  }

  /** The bytes in each value, or 0 if that is not fixed or not whole. */
  def width(dataType: DataType): Int = dataType match {
    case ByteType => 1
    case ShortType => 2
    case FloatType => 4
    case DoubleType => 8
    case _: DecimalType | CalendarIntervalType => 16
    case other => if (isInt(other)) 4 else if (isLong(other)) 8 else 0
  }

  def isBytes(dataType: DataType): Boolean =
    dataType.isInstanceOf[StringType] || dataType == BinaryType

  /** A call with any other type is left to Spark's own operator. */
  def canCross(dataType: DataType): Boolean = stored(dataType) match {
    case NullType | BooleanType => true
    // Each line has its own way with two fields of one name.
    case struct: StructType if struct.names.distinct.length < struct.length => false
    case nested @ (_: ArrayType | _: MapType | _: StructType) => parts(nested).forall(canCross)
    case leaf => width(leaf) > 0 || isBytes(leaf) || isVariant(leaf) || Spatial.is(leaf)
  }

  /** Whether all of Spark's readers of a `ColumnVector` know the type, as they know a scan's. */
  def suitsVectors(dataType: DataType): Boolean = dataType match {
    case _: ArrayType | _: MapType | _: StructType => parts(dataType).forall(suitsVectors)
    case CalendarIntervalType => false
    case leaf => leaf == BooleanType || width(leaf) > 0 || isBytes(leaf)
  }

  /** Spark 3.5.0 makes 0 of a null when it copies a vector's list, as a cast or `first` does. */
  def survivesCopy(dataType: DataType): Boolean = dataType match {
    case _: ArrayType | _: MapType => copyKeepsNulls
    case other => parts(other).forall(survivesCopy)
  }

  private lazy val copyKeepsNulls: Boolean = {
    val vector = new OnHeapColumnVector(1, IntegerType)
    vector.putNull(0)
    new ColumnarArray(vector, 0, 1).copy().isNullAt(0)
  }

  def parts(dataType: DataType): Seq[DataType] = dataType match {
    case array: ArrayType => Seq(array.elementType)
    case map: MapType => Seq(map.keyType, map.valueType)
    case struct: StructType => struct.map(_.dataType)
    case _ => Nil
  }
}
