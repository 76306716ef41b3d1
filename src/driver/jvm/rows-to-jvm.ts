import { batchEncoder } from "../../columns/batch-encoder.js";
import { writeRowBatches } from "../../columns/write/write-rows.js";
import type { StructType } from "../../types/data-type.js";
import { formatName, formatType } from "../../types/format-ddl.js";
import { toSparkJson } from "../../types/spark-json.js";
import { wireType } from "../../types/wire-type.js";
import type { JavaObject } from "../gateway/gateway.js";
import { arrowOptions } from "./arrow-options.js";
import type { Driver } from "./driver.js";

/** A Dataset of the rows. The batches go through the gateway, so no data touches the disk. */
export function datasetOf(driver: Driver, rows: Iterable<unknown>, schema: StructType): JavaObject {
  const { gateway, session } = driver;
  const options = arrowOptions(driver);
  const encoder = batchEncoder(schema.fields, options);
  const batches = gateway.list([]);
  for (const batch of writeRowBatches(schema, rows, options)) {
    batches.call("add", Buffer.concat(encoder.encode(batch)));
  }
  const iterator = gateway.seq(batches).call("iterator");
  const dataset = gateway
    .class("org.apache.spark.sql.api.python.PythonSQLUtils")
    .call("toDataFrame", iterator, toSparkJson(schema), session);
  return withDeclaredTypes(dataset, schema);
}

/** Arrow does not carry an interval's units or a time's precision. */
function withDeclaredTypes(dataset: JavaObject, { fields }: StructType): JavaObject {
  return fields
    .filter(({ type }) => formatType(wireType(type)) !== formatType(type))
    .reduce((result, { name, type }) => {
      const column = result.call("col", formatName(name)).call("cast", formatType(type));
      return result.call("withColumn", name, column);
    }, dataset);
}
