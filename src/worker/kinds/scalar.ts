import type { ArrowOptions, ColumnData } from "../../columns/batch.js";
import { byteSize, mergeSmallColumns } from "../../columns/concat-columns.js";
import { readColumn } from "../../columns/read/read-column.js";
import { sliceColumn } from "../../columns/slice-column.js";
import { MAX_BATCH_BYTES } from "../../columns/write/split-rows.js";
import type { LoadedFunction } from "../code/load-function.js";
import type { TaskRun } from "../task.js";
import { encodeSparing, readSparing } from "../tries/divert.js";
import { Stretch } from "../tries/stretch.js";
import type { Calls } from "../tries/task-tries.js";
import { callInTurn } from "./call-in-turn.js";
import { encodeResults } from "./encode-results.js";
import { MAX_RESULT_BYTES } from "./row-loop.js";
import { STRIDE_BYTES } from "./stride.js";

/** Calls a `udf` or a `batchUdf` on each row. The results are one piece, unless they are very large. */
export async function* applyScalar(
  fn: LoadedFunction,
  columns: readonly ColumnData[],
  rowCount: number,
  { options, onEnter, tries }: TaskRun,
): AsyncGenerator<ColumnData> {
  const calls = tries.of(fn);
  const rowsBefore = calls.rowsTaken;
  calls.rowsTaken += rowCount;
  const stride = strideRows(columns, rowCount);
  const held: ColumnData[] = [];
  let heldBytes = 0;
  for (let start = 0; start < rowCount;) {
    onEnter(fn.name);
    // Waiting at the end of each stride would leave fewer calls in flight.
    const isScheduled = needsScheduler(fn, calls);
    const stretch = new Stretch(fn, calls.tally, rowsBefore + start);
    readInto(stretch, columns, start, isScheduled ? rowCount : Math.min(start + stride, rowCount));
    const begun = isScheduled ? undefined : callInTurn(stretch);
    if (begun) {
      calls.isAsync ||= "promise" in begun;
      if (start + stretch.length < rowCount) readInto(stretch, columns, start, rowCount);
    }
    if (begun || isScheduled) await calls.scheduler.run(stretch, begun);
    stretch.results.length = stretch.next;
    start += stretch.next;

    for (const piece of encode(stretch, options)) {
      held.push(piece);
      heldBytes += byteSize(piece);
      if (heldBytes <= MAX_RESULT_BYTES) continue;
      yield* mergeSmallColumns(held.splice(0), MAX_BATCH_BYTES);
      heldBytes = 0;
    }
  }
  yield* mergeSmallColumns(held, MAX_BATCH_BYTES);
}

function needsScheduler({ policy = {} }: LoadedFunction, { isAsync, scheduler }: Calls): boolean {
  return (
    isAsync === true ||
    !scheduler.isIdle ||
    policy.size !== undefined ||
    policy.rateLimit !== undefined
  );
}

/** A multiple of 8, so that bitmaps are cut and joined by whole bytes. */
function strideRows(columns: readonly ColumnData[], rowCount: number): number {
  const bytes = columns.reduce((sum, column) => sum + byteSize(column), 0);
  const strides = Math.max(1, Math.round(bytes / STRIDE_BYTES));
  return 8 * Math.ceil(rowCount / strides / 8);
}

function readInto(
  stretch: Stretch,
  columns: readonly ColumnData[],
  start: number,
  end: number,
): void {
  const unreadable = new Map<number, unknown>();
  const read = stretch.fn.policy?.onError
    ? (it: ColumnData) => readSparing(it, (row, error) => unreadable.set(row, error))
    : readColumn;
  const values = columns.map((it) =>
    read(end - start === it.length ? it : sliceColumn(it, start, end)),
  );
  stretch.take(values, end - start, unreadable);
}

function encode(stretch: Stretch, options: ArrowOptions): Iterable<ColumnData> {
  const { fn, results, tally } = stretch;
  if (!fn.policy?.onError) {
    tally.count(results.length, []);
    return encodeResults(fn, results, options, (row) => stretch.argumentsAt(row));
  }
  const pieces = encodeSparing(stretch, options);
  tally.count(
    results.length,
    [...stretch.failures.keys()].sort((a, b) => a - b),
  );
  return pieces;
}
