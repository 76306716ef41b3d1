import type { DataType, StructType } from "../../types/data-type.js";
import { fromSparkJson, toSparkJson } from "../../types/spark-json.js";
import type { Gateway, JavaObject } from "../gateway/gateway.js";

/** The JVM's `DataType` for values of this type that cross in Arrow. */
export function javaType(gateway: Gateway, type: DataType): JavaObject {
  return gateway.class("org.apache.spark.sql.types.DataType").call("fromJson", toSparkJson(type));
}

export function schemaOf(dataset: JavaObject): StructType {
  return fromSparkJson(dataset.call("schema").call<string>("json")) as StructType;
}
