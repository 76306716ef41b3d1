import { Schema, Table } from "apache-arrow";
import { toArrowField } from "../../columns/arrow/arrow-field.js";
import { toRecordBatch } from "../../columns/arrow/to-arrow.js";
import type { Batch } from "../../columns/batch.js";
import {
  INVALID_UTF8_SETTING,
  parseInvalidUtf8,
  useInvalidUtf8,
} from "../../columns/read/invalid-utf8.js";
import { readRows } from "../../columns/read/read-rows.js";
import { SparkNodeError } from "../../errors.js";
import type { StructField } from "../../types/data-type.js";
import type { JavaObject } from "../gateway/gateway.js";
import { invalidArgument } from "../invalid-argument.js";
import { runAction, startAction, type ActionOptions } from "../jvm/action.js";
import { arrowOptions } from "../jvm/arrow-options.js";
import type { Driver } from "../jvm/driver.js";
import { collectBatches, streamBatches } from "../jvm/rows-from-jvm.js";
import { schemaOf } from "../jvm/spark-types.js";

export interface ShowOptions extends ActionOptions {
  /** The width at which a value is cut: 20 by default. False cuts nothing. */
  readonly truncate?: number | boolean;
  /** A line for each value, and not for each row. */
  readonly vertical?: boolean;
}

const DEFAULT_WIDTH = 20;

export async function show(
  driver: Driver,
  dataset: JavaObject,
  rows: number,
  options: ShowOptions,
): Promise<void> {
  if (typeof options !== "object") {
    throw invalidArgument("show() takes options such as { truncate: false }", options);
  }
  const { truncate = true, vertical = false } = options;
  const width = truncate === true ? DEFAULT_WIDTH : Number(truncate);
  const text = await runAction(driver, "show", options, ({ call }) =>
    call<string>(dataset, "showString", rows, width, vertical),
  );
  console.log(text);
}

export function collect(
  driver: Driver,
  dataset: JavaObject,
  options?: ActionOptions,
): Promise<unknown[]> {
  return runAction(driver, "collect", options, async (action) => {
    const rowsOf = rowReader(driver, dataset);
    const { batches } = await collectBatches(driver, action, dataset);
    return batches.flatMap(rowsOf);
  });
}

export function toArrow(
  driver: Driver,
  dataset: JavaObject,
  options?: ActionOptions,
): Promise<Table> {
  return runAction(driver, "toArrow", options, async (action) => {
    const { fields, batches } = await collectBatches(driver, action, dataset);
    const layout = arrowOptions(driver);
    if (batches.length === 0)
      return new Table(new Schema(fields.map((field) => toArrowField(field, layout))));
    return new Table(batches.map((batch) => toRecordBatch(fields, batch, layout.timeZone)));
  });
}

export async function* toLocalIterator(
  driver: Driver,
  dataset: JavaObject,
  options?: ActionOptions,
): AsyncGenerator<unknown, void> {
  const rowsOf = rowReader(driver, dataset);
  const action = await startAction(driver, "toLocalIterator", options);
  try {
    for await (const batch of streamBatches(driver, action, dataset)) yield* rowsOf(batch);
  } finally {
    action.end();
  }
}

/** Made before the job runs, which may take long, and with the settings of that moment. */
function rowReader({ session }: Driver, dataset: JavaObject): (batch: Batch) => unknown[] {
  const fields = rowFields(dataset);
  const setting = session.call("conf").call<string | null>("get", INVALID_UTF8_SETTING, null);
  const invalidUtf8 = parseInvalidUtf8(setting);
  return ({ columns, rowCount }) => {
    useInvalidUtf8(invalidUtf8);
    return readRows(fields, columns, rowCount);
  };
}

function rowFields(dataset: JavaObject): readonly StructField[] {
  const { fields } = schemaOf(dataset);
  const names = fields.map(({ name }) => name);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated === undefined) return fields;
  throw new SparkNodeError(
    "ERR_DUPLICATE_FIELD",
    `Two columns are called "${repeated}", and a row is an object, which can hold only one. ` +
      "Rename them with toDF(...names) or as(), drop one, or read by position with toArrow().",
  );
}
