import type { ArrowOptions, ColumnData } from "../../columns/batch.js";
import { byteSize } from "../../columns/concat-columns.js";
import { readColumn } from "../../columns/read/read-column.js";
import { sliceColumn } from "../../columns/slice-column.js";
import type { LoadedFunction } from "../code/load-function.js";
import type { TaskRun } from "../task.js";
import { encodeSparing, readSparing } from "../tries/divert.js";
import { Stretch } from "../tries/stretch.js";
import type { Calls } from "../tries/task-tries.js";
import { callInTurn } from "./call-in-turn.js";
import { encodeResults } from "./encode-results.js";
import { HeldResults } from "./held-results.js";
import { MAX_RESULT_BYTES } from "./row-loop.js";
import { STRIDE_BYTES, TIMED_STRIDE_BYTES } from "./stride.js";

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
  const stride = strideRows(
    columns,
    rowCount,
    fn.policy?.timeout ? TIMED_STRIDE_BYTES : STRIDE_BYTES,
  );
  const held = new HeldResults(fn, options);
  for (let start = 0; start < rowCount;) {
    onEnter(fn.name);
    // Waiting at the end of each stride would leave fewer calls in flight.
    const isScheduled = needsScheduler(fn, calls);
    const stretch = new Stretch(fn, calls.tally, rowsBefore + start, readerFrom(columns, start));
    readInto(stretch, columns, start, isScheduled ? rowCount : Math.min(start + stride, rowCount));
    const begun = isScheduled ? undefined : callInTurn(stretch);
    if (begun) {
      calls.isAsync ||= "promise" in begun;
      if (start + stretch.length < rowCount) readInto(stretch, columns, start, rowCount);
    }
    if (begun || isScheduled) await calls.scheduler.run(stretch, begun);
    stretch.results.length = stretch.next;
    start += stretch.next;

    const pieces = encode(stretch, options);
    held.expectFailures(stretch.failures);
    for (const piece of pieces) {
      held.add(piece);
      if (held.bytes > MAX_RESULT_BYTES) yield* held.release();
    }
  }
  yield* held.release();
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
function strideRows(columns: readonly ColumnData[], rowCount: number, strideBytes: number): number {
  const bytes = columns.reduce((sum, column) => sum + byteSize(column), 0);
  const strides = Math.max(1, Math.round(bytes / strideBytes));
  return 8 * Math.ceil(rowCount / strides / 8);
}

function readerFrom(
  columns: readonly ColumnData[],
  start: number,
): (argument: number, row: number) => unknown {
  return (argument, row) =>
    readColumn(sliceColumn(columns[argument], start + row, start + row + 1))[0];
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
