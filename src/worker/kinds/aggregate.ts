import type { ColumnData } from "../../columns/batch.js";
import { byteSize } from "../../columns/concat-columns.js";
import { readColumn } from "../../columns/read/read-column.js";
import type { TaskRun, WholeGroups } from "../task.js";
import { argumentColumns, resultFields } from "./arguments.js";
import { encodeResults } from "./encode-results.js";
import { Fold, WHOLE_GROUP } from "./fold.js";
import { RunSize } from "./run-size.js";
import { writeSideBySide } from "./write-side-by-side.js";

/** Gives a row for each group. Spark's own operator reads one row from each batch of results. */
export async function runAggregate(run: TaskRun): Promise<void> {
  const { calls, input, output, options } = run;
  output.open(resultFields(calls), options);
  const size = new RunSize();
  for (;;) {
    const groups = await input.nextWholeGroups?.(size.count);
    if (!groups && !(await input.nextGroup())) return;
    const results = groups ? foldEach(run, groups) : await foldOne(run);
    const columns = calls.map(({ functions: [fn] }, index): ColumnData[] => [
      ...encodeResults(fn, results[index], options, () => WHOLE_GROUP),
    ]);
    const count = groups?.count ?? 1;
    const bytes = columns.flat().reduce((sum, piece) => sum + byteSize(piece), 0);
    size.adapt(count, bytes);
    await writeSideBySide(
      columns.map((pieces) => pieces.values()),
      count,
      output,
    );
  }
}

/** Each call's result for one group, which is folded a batch at a time. */
async function foldOne({ calls, input }: TaskRun): Promise<unknown[][]> {
  const folds = calls.map(({ functions: [fn] }) => new Fold(fn));
  for (let batch = await input.nextBatch(); batch; batch = await input.nextBatch()) {
    for (const [index, call] of calls.entries()) {
      const values = argumentColumns(call, batch).map((column) => readColumn(column));
      folds[index].add(values, 0, batch.rowCount);
    }
  }
  return folds.map((fold) => [fold.result()]);
}

/** Each call's results for many groups. */
function foldEach({ calls }: TaskRun, { count, sides }: WholeGroups): unknown[][] {
  const [{ batch, starts }] = sides;
  return calls.map((call) => {
    const [fn] = call.functions;
    const values = argumentColumns(call, batch).map((column) => readColumn(column));
    const results = new Array<unknown>(count);
    for (let group = 0; group < count; group++) {
      const fold = new Fold(fn);
      fold.add(values, starts[group], starts[group + 1]);
      results[group] = fn.keeper.keep(fold.result());
    }
    return results;
  });
}
