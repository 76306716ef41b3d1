// With `onError`, a value that cannot be read or written fails its own row alone.
import type { ArrowOptions, ColumnData } from "../../columns/batch.js";
import { readColumn } from "../../columns/read/read-column.js";
import { sliceColumn } from "../../columns/slice-column.js";
import { writeBatches } from "../../columns/write/write-batches.js";
import { SparkNodeError } from "../../errors.js";
import { Placeholder } from "../failure.js";
import type { Stretch } from "./stretch.js";

const UNREAD = new Placeholder("(unreadable)");

/** The column's values. For one that JavaScript has none for, `onBad` is called instead. */
export function readSparing(
  column: ColumnData,
  onBad: (row: number, error: unknown) => void,
): ArrayLike<unknown> {
  try {
    return readColumn(column);
  } catch (error) {
    if (!(error instanceof SparkNodeError) || error.code !== "ERR_UNREPRESENTABLE_VALUE")
      throw error;
    if (column.length === 1) return (onBad(0, error), [UNREAD]);
    const middle = column.length >> 1;
    const read = (start: number, end: number): unknown[] =>
      Array.from(readSparing(sliceColumn(column, start, end), (row, it) => onBad(start + row, it)));
    return read(0, middle).concat(read(middle, column.length));
  }
}

/** The stretch's results as its column. A half-written attempt is thrown away whole, so leaves no trace. */
export function encodeSparing(stretch: Stretch, options: ArrowOptions): ColumnData[] {
  const { fn, results } = stretch;
  const field = { name: "", type: fn.type, nullable: true };
  const write = (values: readonly unknown[]): ColumnData[] =>
    Array.from(
      writeBatches([field], [values], values.length, options),
      ({ columns }) => columns[0],
    );
  const divertMisfits = (start: number, end: number, error: unknown): void => {
    if (end - start === 1) return stretch.fail(start, error);
    // Eighths, since each failed attempt costs as much as its whole range.
    const step = Math.ceil((end - start) / 8);
    for (let from = start; from < end; from += step) {
      const to = Math.min(from + step, end);
      const failed = attempt(() => write(results.slice(from, to)));
      if (failed) divertMisfits(from, to, failed.error);
    }
  };

  let pieces: ColumnData[] = [];
  const failed = attempt(() => (pieces = write(results)));
  if (failed) {
    divertMisfits(0, results.length, failed.error);
    pieces = write(results);
  }
  return pieces;
}

function attempt(work: () => unknown): { error: unknown } | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    return { error };
  }
}
