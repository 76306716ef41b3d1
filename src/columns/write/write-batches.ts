import type { StructField } from "../../types/data-type.js";
import type { ArrowOptions, Batch } from "../batch.js";
import { MAX_BATCH_BYTES, rangeOf, splitRows } from "./split-rows.js";
import { locating } from "../value-mismatch.js";
import { writeValues } from "./write-values.js";

/** One batch, even of no rows, or several where one would pass `maxBytes`. */
export function writeBatches(
  fields: readonly StructField[],
  columns: readonly ArrayLike<unknown>[],
  rowCount: number,
  options: ArrowOptions,
  maxBytes = MAX_BATCH_BYTES,
): Iterable<Batch> {
  return splitRows(rowCount, options, maxBytes, (start, end, context) => ({
    rowCount: end - start,
    columns: fields.map(({ type, nullable }, index) =>
      locating(
        () => writeValues(type, rangeOf(columns[index], start, end), context, nullable),
        (mismatch) => (mismatch.column = index),
      ),
    ),
  }));
}
