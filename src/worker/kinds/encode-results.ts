import type { ArrowOptions, ColumnData } from "../../columns/batch.js";
import { writeBatches } from "../../columns/write/write-batches.js";
import type { LoadedFunction } from "../code/load-function.js";
import { explainMismatch } from "../failure.js";

/** A function's results as a column, in several pieces if they are too big for one. */
export function* encodeResults(
  fn: LoadedFunction,
  results: readonly unknown[],
  options: ArrowOptions,
  argumentsOf: (index: number) => readonly unknown[],
): Generator<ColumnData> {
  const givesRows = fn.kind !== "scalar" && fn.kind !== "aggregate";
  const field = { name: "", type: fn.type, nullable: !givesRows };
  try {
    for (const batch of writeBatches([field], [results], results.length, options)) {
      yield batch.columns[0];
    }
  } catch (error) {
    throw explainMismatch(error, fn, argumentsOf);
  }
}
