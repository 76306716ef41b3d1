import type { ColumnData } from "../../columns/batch.js";
import { byteSize, mergeSmallColumns } from "../../columns/concat-columns.js";
import { readColumn } from "../../columns/read/read-column.js";
import { sliceColumn } from "../../columns/slice-column.js";
import { MAX_BATCH_BYTES } from "../../columns/write/split-rows.js";
import type { LoadedFunction } from "../code/load-function.js";
import { functionFailed } from "../failure.js";
import type { TaskRun } from "../task.js";
import { argumentsAt, type ArgumentValues } from "./arguments.js";
import { callConcurrently } from "./async-scalar.js";
import { encodeResults } from "./encode-results.js";
import { MAX_RESULT_BYTES, rowLoop } from "./row-loop.js";
import { STRIDE_BYTES } from "./stride.js";

/** Calls a `udf` on each row. The results are one piece, unless they are very large. */
export async function* applyScalar(
  fn: LoadedFunction,
  columns: readonly ColumnData[],
  rowCount: number,
  { options, onEnter }: TaskRun,
): AsyncGenerator<ColumnData> {
  const loop = rowLoop(fn, columns.length);
  const stride = strideRows(columns, rowCount);
  const held: ColumnData[] = [];
  let heldBytes = 0;
  for (let start = 0; start < rowCount;) {
    onEnter(fn.name);
    const end = Math.min(start + stride, rowCount);
    let values = readRange(columns, start, end);
    const exit = loop(fn.fn, values, end - start, fn.keeper);
    const { results } = exit;
    if (exit.reason === "threw") {
      throw functionFailed(fn, argumentsAt(values, exit.row), exit.value);
    }
    let count = exit.row;
    if (exit.reason === "promised") {
      // Waiting at the end of each stride would leave fewer calls in flight.
      if (end < rowCount) values = readRange(columns, start, rowCount);
      results.length = rowCount - start;
      count = await callConcurrently(fn, values, results, exit);
    }
    results.length = count;
    start += count;

    for (const piece of encodeResults(fn, results, options, (row) => argumentsAt(values, row))) {
      held.push(piece);
      heldBytes += byteSize(piece);
      if (heldBytes <= MAX_RESULT_BYTES) continue;
      yield* mergeSmallColumns(held.splice(0), MAX_BATCH_BYTES);
      heldBytes = 0;
    }
  }
  yield* mergeSmallColumns(held, MAX_BATCH_BYTES);
}

/** A multiple of 8, so that bitmaps are cut and joined by whole bytes. */
function strideRows(columns: readonly ColumnData[], rowCount: number): number {
  const bytes = columns.reduce((sum, column) => sum + byteSize(column), 0);
  const strides = Math.max(1, Math.round(bytes / STRIDE_BYTES));
  return 8 * Math.ceil(rowCount / strides / 8);
}

function readRange(columns: readonly ColumnData[], start: number, end: number): ArgumentValues {
  return columns.map((column) =>
    readColumn(end - start === column.length ? column : sliceColumn(column, start, end)),
  );
}
