import { readColumn } from "../../columns/read/read-column.js";
import type { TaskRun } from "../task.js";
import { argumentColumns, resultFields } from "./arguments.js";
import { encodeResults } from "./encode-results.js";
import { Fold, WHOLE_GROUP } from "./fold.js";

/** Folds each group a batch at a time. Spark reads one row from each batch of results. */
export async function runAggregate(run: TaskRun): Promise<void> {
  const { calls, input, output, options } = run;
  const functions = calls.map((call) => call.functions[0]);
  output.open(resultFields(calls), options);
  while (await input.nextGroup()) {
    const folds = functions.map((fn) => new Fold(fn));
    for (let batch = await input.nextBatch(); batch; batch = await input.nextBatch()) {
      for (const [index, call] of calls.entries()) {
        const values = argumentColumns(call, batch).map((column) => readColumn(column));
        folds[index].add(values, 0, batch.rowCount);
      }
    }
    const columns = functions.flatMap((fn, index) => [
      ...encodeResults(fn, [folds[index].result()], options, () => WHOLE_GROUP),
    ]);
    await output.write({ rowCount: 1, columns });
  }
}
