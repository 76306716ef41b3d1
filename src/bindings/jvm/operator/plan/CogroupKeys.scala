package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.expressions.{Attribute, Cast, Expression}
import org.apache.spark.sql.internal.SQLConf
import org.apache.spark.sql.types._

/**
 * Spark hashes each side of a cogroup by its own keys, and reads the right's as the left's type. So
 * an int and a bigint that are equal may never meet.
 */
private object CogroupKeys {
  private val InDouble = Set[DataType](ByteType, ShortType, IntegerType, FloatType, DoubleType)
  private val InTimestamp = Set[DataType](DateType, TimestampNTZType, TimestampType)

  /** Each side's keys, in types that hold the values of both exactly. */
  def comparable(left: Seq[Attribute], right: Seq[Attribute]): Seq[Seq[Expression]] = {
    val (lefts, rights) = left.toList
      .zip(right)
      .map { case (a, b) =>
        if (DataType.equalsStructurally(a.dataType, b.dataType, true)) (a, b)
        else {
          val common = commonType(a.dataType, b.dataType).getOrElse(throw refusal(a, b))
          val zone = Some(SQLConf.get.sessionLocalTimeZone)
          (Cast(a, common, zone), Cast(b, common, zone))
        }
      }
      .unzip[Expression, Expression]
    Seq(lefts, rights)
  }

  private def commonType(a: DataType, b: DataType): Option[DataType] = (a, b) match {
    case (_: IntegralType, _: IntegralType) => Some(LongType)
    case _ if Seq(a, b).forall(InDouble) => Some(DoubleType)
    case _ if Seq(a, b).forall(InTimestamp) => Some(TimestampType)
    case (_: YearMonthIntervalType, _: YearMonthIntervalType) => Some(YearMonthIntervalType())
    case (_: DayTimeIntervalType, _: DayTimeIntervalType) => Some(DayTimeIntervalType())
    case (NullType, other) => Some(other)
    case (other, NullType) => Some(other)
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
