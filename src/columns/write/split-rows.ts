import { SparkNodeError } from "../../errors.js";
import type { ArrowOptions } from "../batch.js";
import { ValueMismatch } from "../value-mismatch.js";
import { BatchTooLarge, WriteContext } from "./write-context.js";

/** Rows are split into batches of about this many bytes at most. */
export const MAX_BATCH_BYTES = 256 * 2 ** 20;

/** One row cannot be split. Arrow's 32-bit offsets end at 2 GiB, as do Spark's rows. */
export const MAX_ROW_BYTES = 2_000_000_000;

type WriteRange<Piece> = (start: number, end: number, context: WriteContext) => Piece;

/** Writes the rows as one piece if they fit in `maxBytes`, and otherwise as several, in order. */
export function* splitRows<Piece>(
  rowCount: number,
  options: ArrowOptions,
  maxBytes: number,
  write: WriteRange<Piece>,
): Generator<Piece, void> {
  let start = 0;
  let size = rowCount;
  do {
    const end = Math.min(start + size, rowCount);
    let piece: Piece;
    try {
      piece =
        end - start > 1
          ? write(start, end, new WriteContext(options, maxBytes))
          : writeWhole(options, (context) => write(start, end, context));
    } catch (error) {
      if (error instanceof ValueMismatch) error.row += start;
      if (!(error instanceof BatchTooLarge)) throw error;
      size = Math.ceil((end - start) / 2);
      continue;
    }
    yield piece;
    start = end;
  } while (start < rowCount);
}

/** Writes what cannot be split. */
export function writeWhole<Piece>(
  options: ArrowOptions,
  write: (context: WriteContext) => Piece,
): Piece {
  try {
    return write(new WriteContext(options, MAX_ROW_BYTES));
  } catch (error) {
    if (!(error instanceof BatchTooLarge)) throw error;
    throw new SparkNodeError(
      "ERR_TOO_LARGE",
      `One row needs more than ${MAX_ROW_BYTES} bytes, which is too much for Spark. ` +
        "Spread the value over several rows.",
    );
  }
}

/** The values from `start` up to `end`, with no copy where that is all of them. */
export function rangeOf(
  values: ArrayLike<unknown>,
  start: number,
  end: number,
): ArrayLike<unknown> {
  if (end - start === values.length) return values;
  return Array.prototype.slice.call(values, start, end) as unknown[];
}
