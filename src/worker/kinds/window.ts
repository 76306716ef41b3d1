import type { Batch, ColumnData } from "../../columns/batch.js";
import { readColumn } from "../../columns/read/read-column.js";
import { protocolError } from "../../protocol/limits.js";
import type { LoadedFunction } from "../code/load-function.js";
import type { LoadedCall, TaskRun } from "../task.js";
import { argumentColumns, resultFields, type ArgumentValues } from "./arguments.js";
import { encodeResults } from "./encode-results.js";
import { Fold, WHOLE_GROUP } from "./fold.js";
import { copyResult } from "./copy-result.js";
import { writeSideBySide } from "./write-side-by-side.js";

const ROWS_PER_BATCH = 4096;

/** Gives each row of a window partition the aggregate of its frame. */
export async function runWindow(run: TaskRun): Promise<void> {
  const { calls, input, output, options, task } = run;
  output.open(resultFields(calls), options);
  while (await input.nextGroup()) {
    const batches: Batch[] = [];
    for (let batch = await input.nextBatch(); batch; batch = await input.nextBatch()) {
      batches.push(batch);
    }
    const rowCount = batches.reduce((sum, batch) => sum + batch.rowCount, 0);
    const columns = calls.map(function* (call, index): Generator<ColumnData> {
      const [fn] = call.functions;
      const frames = task.boundedWindows[index] ? boundedFrames : wholeFrame;
      const resultAt = frames(fn, readWhole(call, batches), rowCount);
      for (let start = 0; start < rowCount; start += ROWS_PER_BATCH) {
        const length = Math.min(ROWS_PER_BATCH, rowCount - start);
        const results = Array.from({ length }, (_, offset) => resultAt(start + offset));
        yield* encodeResults(fn, results, options, () => WHOLE_GROUP);
      }
    });
    await writeSideBySide(columns, rowCount, output);
  }
}

type ResultAt = (row: number) => unknown;

function wholeFrame(fn: LoadedFunction, values: ArgumentValues, rowCount: number): ResultAt {
  const fold = new Fold(fn);
  fold.add(values, 0, rowCount);
  const result = fold.result();
  return () => result;
}

/** A frame that extends the one before it goes on from its state, so a growing window is linear. */
function boundedFrames(fn: LoadedFunction, columns: ArgumentValues, rowCount: number): ResultAt {
  const [starts, ends, ...values] = columns as ArrayLike<number>[];
  let last: { fold: Fold; start: number; end: number; result: unknown } | undefined;
  return (row) => {
    const start = starts[row];
    const end = Math.max(start, ends[row]);
    if (!(start >= 0 && end <= rowCount)) throw protocolError("a frame is outside its window");
    if (last?.start === start && last.end === end) return last.result;
    const grown = last?.start === start && last.end < end ? last : undefined;
    const fold = grown?.fold ?? new Fold(fn);
    fold.add(values, grown?.end ?? start, end);
    // The result may be the state itself, which the next row will change.
    last = { fold, start, end, result: copyResult(fn.type, fold.result()) };
    return last.result;
  };
}

function readWhole(call: LoadedCall, batches: readonly Batch[]): ArgumentValues {
  const parts = batches.map((batch) => argumentColumns(call, batch).map((c) => readColumn(c)));
  if (parts.length === 1) return parts[0];
  return call.offsets.map((_, index) => parts.flatMap((part) => Array.from(part[index])));
}
