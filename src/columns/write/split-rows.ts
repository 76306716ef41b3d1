import type { ArrowOptions } from "../batch.js";
import { ValueMismatch } from "../value-mismatch.js";
import { BatchTooLarge, MAX_ROW_BYTES, WriteContext } from "./write-context.js";

/** Rows are split into batches of about this many bytes at most. */
export const MAX_BATCH_BYTES = 256 * 2 ** 20;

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
    const isSplittable = end - start > 1;
    const context = new WriteContext(options, isSplittable ? maxBytes : MAX_ROW_BYTES);
    let piece: Piece;
    try {
      piece = write(start, end, context);
    } catch (error) {
      if (error instanceof ValueMismatch) error.row += start;
      if (!(error instanceof BatchTooLarge) || !isSplittable) throw error;
      size = Math.ceil((end - start) / 2);
      continue;
    }
    yield piece;
    start = end;
    if (context.bytesUsed < maxBytes / 2) size *= 2;
  } while (start < rowCount);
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
