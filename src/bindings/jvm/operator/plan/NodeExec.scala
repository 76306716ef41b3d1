package org.apache.spark.sql.sparknode_BUILD

import org.apache.arrow.vector.types.pojo.Field
import org.apache.spark.sql.catalyst.expressions._
import org.apache.spark.sql.execution.SparkPlan
import org.apache.spark.sql.execution.metric.SQLMetric
import org.apache.spark.sql.types.{StructField, StructType}
import org.apache.spark.sql.util.ArrowUtils

import Family.Converters._

/**
 * What our operators share. They use no method of `RDD` that cleans its closure: that looks for our
 * classes in the thread's loader, which need not have them.
 */
private abstract class NodeExec(kind: String) extends SparkPlan {
  protected def calls: Seq[PythonFuncExpression]

  override lazy val metrics: Map[String, SQLMetric] = Metrics.create(sparkContext)

  override def producedAttributes: AttributeSet = outputSet -- inputSet

  /** Spark's SQL page shows no more than this in the operator's box. */
  override def nodeName: String =
    calls.flatMap(Functions.chain).map(_.name).distinct.mkString(s"$kind ", ", ", "")

  protected final def arrowFields(columns: Seq[Expression]): Seq[Field] = {
    val fields = columns.zipWithIndex.map {
      case (named: Attribute, _) => StructField(named.name, named.dataType, named.nullable)
      case (other, index) => StructField(s"_$index", other.dataType)
    }
    val (zone, isLarge) = (conf.sessionLocalTimeZone, conf.arrowUseLargeVarTypes)
    ArrowUtils.toArrowSchema(StructType(fields), zone, true, isLarge).getFields.asScala.toList
  }

  protected final def bound(expressions: Seq[Expression], input: SparkPlan): Seq[Expression] =
    BindReferences.bindReferences(expressions, input.output).toList
}
