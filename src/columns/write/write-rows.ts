import type { StructType } from "../../types/data-type.js";
import type { ArrowOptions, Batch } from "../batch.js";
import { MAX_BATCH_BYTES, rangeOf, splitRows } from "./split-rows.js";
import { writeStructs } from "./structs.js";
import { ValueMismatch } from "../value-mismatch.js";

/** Like `writeBatches`, from objects: each field, matched by name, becomes a column. */
export function writeRowBatches(
  type: StructType,
  rows: ArrayLike<unknown>,
  options: ArrowOptions,
  maxBytes = MAX_BATCH_BYTES,
): Iterable<Batch> {
  return splitRows(rows.length, options, maxBytes, (start, end, context) => {
    const range = rangeOf(rows, start, end);
    const { nullCount, children } = writeStructs(type, range, context);
    if (nullCount === 0) return { rowCount: range.length, columns: children };
    const row = Array.from(range).findIndex((value) => value == null);
    throw new ValueMismatch(type, range[row], row, "A row is an object: give one, or no row.");
  });
}
