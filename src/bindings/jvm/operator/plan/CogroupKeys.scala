package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.expressions.{Attribute, Cast, Expression}
import org.apache.spark.sql.catalyst.types.PhysicalDataType
import org.apache.spark.sql.types._

/**
 * Spark hashes each side of a cogroup by its own keys, and reads the right's as the left's type. So
 * an int and a bigint that are equal may never meet.
 */
private object CogroupKeys {
  def areAlike(left: Attribute, right: Attribute): Boolean =
    DataType.equalsStructurally(left.dataType, right.dataType, true) ||
      PhysicalDataType(left.dataType) == PhysicalDataType(right.dataType)

  /** Each side's keys, in types that hold the values of both exactly. */
  def comparable(left: Seq[Attribute], right: Seq[Attribute]): Seq[Seq[Expression]] = {
    val (lefts, rights) = left.toList
      .zip(right)
      .map { case (a, b) =>
        if (areAlike(a, b)) (a, b)
        else {
          val common = commonType(a.dataType, b.dataType).getOrElse(throw refusal(a, b))
          (Cast(a, common), Cast(b, common))
        }
      }
      .unzip[Expression, Expression]
    Seq(lefts, rights)
  }

  private def commonType(a: DataType, b: DataType): Option[DataType] = (a, b) match {
    case (_: IntegralType, _: IntegralType) => Some(LongType)
    case (FloatType | DoubleType, FloatType | DoubleType) => Some(DoubleType)
    case (Exact(x), Exact(y)) =>
      val scale = x.scale.max(y.scale)
      val precision = (x.precision - x.scale).max(y.precision - y.scale) + scale
      if (precision <= DecimalType.MAX_PRECISION) Some(DecimalType(precision, scale)) else None
    case _ => None
  }

  private object Exact {
    def unapply(dataType: DataType): Option[DecimalType] = dataType match {
      case decimal: DecimalType => Some(decimal)
      case whole: IntegralType => Some(DecimalType.forType(whole))
      case _ => None
    }
  }

  private def refusal(left: Attribute, right: Attribute) = new UnsupportedOperationException(
    s"[ERR_INVALID_ARGUMENT] A cogroup cannot match the key ${left.name}, of type " +
      s"${left.dataType.simpleString}, with ${right.name}, of type ${right.dataType.simpleString}. " +
      "Cast one of them in its groupBy()."
  )
}
