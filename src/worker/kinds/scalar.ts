import type { ColumnData } from "../../columns/batch.js";
import { readColumn } from "../../columns/read/read-column.js";
import type { LoadedFunction } from "../code/load-function.js";
import { functionFailed } from "../failure.js";
import type { TaskRun } from "../task.js";
import { argumentsAt } from "./arguments.js";
import { callConcurrently } from "./async-scalar.js";
import { encodeResults } from "./encode-results.js";
import { rowLoop } from "./row-loop.js";

/** Calls a `udf` on each row. The results are one piece, unless they are very large. */
export async function* applyScalar(
  fn: LoadedFunction,
  columns: readonly ColumnData[],
  rowCount: number,
  { options, onEnter }: TaskRun,
): AsyncGenerator<ColumnData> {
  const values = columns.map((column) => readColumn(column));
  const loop = rowLoop(fn, values.length);
  for (let start = 0; start < rowCount;) {
    onEnter(fn.name);
    const results = new Array<unknown>(rowCount - start);
    const exit = loop(fn.fn, values, start, rowCount, results, fn.keeper);
    if (exit.reason === "threw")
      throw functionFailed(fn, argumentsAt(values, exit.row), exit.value);
    const end =
      exit.reason === "promised"
        ? await callConcurrently(fn, values, { start, end: rowCount, results }, exit)
        : exit.row;
    results.length = end - start;
    yield* encodeResults(fn, results, options, (index) => argumentsAt(values, start + index));
    start = end;
  }
}
