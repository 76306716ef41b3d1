import type { DataType, StructType } from "../../types/data-type.js";
import { fromSparkJson, toCollatedSparkJson, toSparkJson } from "../../types/spark-json.js";
import type { JavaObject } from "../gateway/gateway.js";
import type { Driver } from "./driver.js";

/** The JVM's `DataType` for values of this type that cross in Arrow. */
export function javaType({ gateway, api }: Driver, type: DataType): JavaObject {
  const dataType = gateway.class("org.apache.spark.sql.types.DataType");
  const inStruct = api.hasCollations ? toCollatedSparkJson(type) : undefined;
  if (inStruct === undefined) return dataType.call("fromJson", toSparkJson(type));
  return dataType.call("fromJson", inStruct).call("head").call("dataType");
}

export function schemaOf(dataset: JavaObject): StructType {
  return fromSparkJson(dataset.call("schema").call<string>("json")) as StructType;
}
