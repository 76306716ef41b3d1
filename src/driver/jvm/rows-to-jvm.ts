import { batchEncoder } from "../../columns/batch-encoder.js";
import type { ArrowOptions, Batch } from "../../columns/batch.js";
import { ValueMismatch } from "../../columns/value-mismatch.js";
import { writeRowBatches } from "../../columns/write/write-rows.js";
import { SparkNodeError } from "../../errors.js";
import type { StructType } from "../../types/data-type.js";
import { formatName, formatType } from "../../types/format-ddl.js";
import { wireType } from "../../types/wire-type.js";
import type { JavaObject } from "../gateway/gateway.js";
import { arrowOptions } from "./arrow-options.js";
import type { Driver } from "./driver.js";
import { javaType } from "./spark-types.js";

// Spark makes a partition of each batch of a large input, and sends it to its task in one message.
const BATCH_ROWS = 10_000;
const MAX_BATCH_BYTES = 100 * 2 ** 20;

/** A Dataset of the rows. The batches go through the gateway, so no data touches the disk. */
export function datasetOf(driver: Driver, rows: Iterable<unknown>, schema: StructType): JavaObject {
  const { gateway, session } = driver;
  const options = arrowOptions(driver);
  const encoder = batchEncoder(schema.fields, options);
  const batches = gateway.list([]);
  for (const batch of batchesOf(Array.from(rows), schema, options)) {
    batches.call("add", Buffer.concat(encoder.encode(batch)));
  }
  const iterator = gateway.seq(batches).call("iterator");
  const dataset = gateway
    .class("org.apache.spark.sql.api.python.PythonSQLUtils")
    .call("toDataFrame", iterator, javaType(driver, schema).call<string>("json"), session);
  return withDeclaredTypes(dataset, schema);
}

function* batchesOf(rows: unknown[], schema: StructType, options: ArrowOptions): Generator<Batch> {
  for (let start = 0; start < rows.length; start += BATCH_ROWS) {
    try {
      yield* writeRowBatches(
        schema,
        rows.slice(start, start + BATCH_ROWS),
        options,
        MAX_BATCH_BYTES,
      );
    } catch (error) {
      if (!(error instanceof ValueMismatch)) throw error;
      throw new SparkNodeError(
        "ERR_VALUE_MISMATCH",
        `createDataFrame() cannot take the row at index ${start + error.row}. ${error.message}`,
      );
    }
  }
}

/** Arrow does not carry an interval's units or a time's precision. */
function withDeclaredTypes(dataset: JavaObject, { fields }: StructType): JavaObject {
  return fields
    .filter(({ type }) => formatType(wireType(type)) !== formatType(type))
    .filter(({ type }) => /interval|time\(/i.test(formatType(type)))
    .reduce((result, { name, type }) => {
      const column = result.call("col", formatName(name)).call("cast", formatType(type));
      return result.call("withColumn", name, column);
    }, dataset);
}
