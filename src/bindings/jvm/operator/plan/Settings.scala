package org.apache.spark.sql.sparknode_BUILD

import java.util.Locale

import org.apache.spark.sql.internal.SQLConf

private object Settings {
  val Operator = "spark.node.operator"

  def isOperatorOn: Boolean = {
    val value = SQLConf.get.getConfString(Operator, "true")
    value.trim.toLowerCase(Locale.ROOT) match {
      case "true" => true
      case "false" => false
      case _ =>
        throw new IllegalArgumentException(
          s"""[ERR_INVALID_SETTING] $Operator is "$value". Set it to true or false."""
        )
    }
  }
}
