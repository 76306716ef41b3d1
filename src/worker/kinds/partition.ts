import { toRecordBatch } from "../../columns/arrow/to-arrow.js";
import type { Batch } from "../../columns/batch.js";
import { readRows } from "../../columns/read/read-rows.js";
import { protocolError } from "../../protocol/limits.js";
import type { StructField } from "../../types/data-type.js";
import { describeValue } from "../../types/describe-value.js";
import { Placeholder } from "../failure.js";
import type { TaskInput, TaskRun } from "../task.js";
import { ItemStream } from "./item-stream.js";
import { RowWriter } from "./row-writer.js";

/** Calls a `partitionUdf` once, even for an empty partition. Rows stream in and out. */
export async function runPartition(run: TaskRun): Promise<void> {
  const [fn] = run.calls[0].functions;
  const items = new ItemStream<unknown>(async () => {
    const rows = await nextRows(run.input);
    if (!rows) return undefined;
    const { fields, batch } = rows;
    return fn.arrow
      ? [toRecordBatch(fields, batch)]
      : readRows(fields, batch.columns, batch.rowCount);
  });
  const shown = (): Placeholder[] => {
    if (fn.arrow) return [new Placeholder("batches")];
    const { latest } = items;
    return [new Placeholder(latest ? `rows up to ${describeValue(latest, 200)}` : "rows")];
  };
  const writer = new RowWriter(fn, run);
  await writer.writeResultsOf({ args: [items], shown });
  await writer.flush();
  await items.close();
}

/** Spark wraps a partition's columns in one struct column. */
async function nextRows(
  input: TaskInput,
): Promise<{ fields: readonly StructField[]; batch: Batch } | undefined> {
  const batch = await input.nextBatch();
  if (!batch) return undefined;
  const [column] = batch.columns;
  if (column?.type.kind !== "struct") throw protocolError("a partition's rows are not a struct");
  const { rowCount } = batch;
  return { fields: column.type.fields, batch: { rowCount, columns: column.children } };
}
