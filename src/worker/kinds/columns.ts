import type { ColumnData } from "../../columns/batch.js";
import type { LoadedFunction } from "../code/load-function.js";
import type { TaskRun } from "../task.js";
import { argumentColumns, resultFields } from "./arguments.js";
import { applyScalar } from "./scalar.js";
import { applyVector } from "./vector.js";
import { writeSideBySide } from "./write-side-by-side.js";

/** Runs the `udf` and `vectorUdf` calls that Spark has fused into one task: a column for each. */
export async function runColumns(run: TaskRun): Promise<void> {
  const { calls, input, output, options } = run;
  output.open(resultFields(calls), options);
  for (let batch = await input.nextBatch(); batch; batch = await input.nextBatch()) {
    const { rowCount } = batch;
    const results = [];
    for (const call of calls) {
      results.push(applyChain(call.functions, argumentColumns(call, batch), rowCount, run));
    }
    await writeSideBySide(results, rowCount, output);
  }
}

/** Each result is encoded before the next function reads it, as if Spark had stored it. */
async function* applyChain(
  [fn, ...outer]: readonly LoadedFunction[],
  columns: readonly ColumnData[],
  rowCount: number,
  run: TaskRun,
): AsyncGenerator<ColumnData> {
  const apply = fn.kind === "vector" ? applyVector : applyScalar;
  for await (const piece of apply(fn, columns, rowCount, run)) {
    if (outer.length === 0) yield piece;
    else yield* applyChain(outer, [piece], piece.length, run);
  }
}
