package org.apache.spark.sql.sparknode_BUILD

import org.apache.spark.sql.catalyst.expressions.{Alias, Attribute, KnownNullable}
import org.apache.spark.sql.catalyst.plans.logical._
import org.apache.spark.sql.catalyst.rules.Rule
import org.apache.spark.sql.types.StructType
import org.apache.spark.sql.util.ArrowUtils

/**
 * Puts a projection above Spark's operator for a `statefulUdf`, which has two faults. Its rows are
 * views of Arrow vectors, which a shuffle cannot write. And it asserts that its columns have the
 * types that Arrow gives back, which know no vector or collation, though the bytes are the same.
 */
private object StatefulRows extends Rule[LogicalPlan] {
  def apply(plan: LogicalPlan): LogicalPlan = plan.transformUp {
    case node: FlatMapGroupsInPandasWithState if Functions.isOurs(node.functionExpr) =>
      val inner = node.output.map(_.newInstance())
      // Spark would drop a projection of bare columns.
      val projected = node.output.zip(inner).map { case (column, source) =>
        val metadata = Some(column.metadata)
        Alias(KnownNullable(source), column.name)(column.exprId, column.qualifier, metadata)
      }
      Project(projected, node.copy(outputAttrs = inner.map(asInArrow)))
  }

  private def asInArrow(column: Attribute): Attribute = {
    val schema = new StructType().add(column.name, column.dataType)
    val inArrow = ArrowUtils.toArrowSchema(schema, conf.sessionLocalTimeZone, true, false)
    column.withDataType(ArrowUtils.fromArrowSchema(inArrow).head.dataType)
  }
}
