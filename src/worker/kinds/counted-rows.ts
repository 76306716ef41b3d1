import type { Batch } from "../../columns/batch.js";
import { readColumn } from "../../columns/read/read-column.js";
import type { LoadedCall } from "../task.js";
import { argumentColumns, type ArgumentValues } from "./arguments.js";

export interface CountedRows {
  readonly values: ArgumentValues;
  /** Calls `take` with each run of the rows in a range that pass the call's FILTER. */
  readonly eachRun: (
    start: number,
    end: number,
    take: (start: number, end: number) => void,
  ) => void;
  /** Whether the row is of a group that Spark made up, and whose result it drops. */
  readonly isFiller: (row: number) => boolean;
}

/** An aggregate's arguments in a batch. If it is conditional, the last says which rows count. */
export function countedRows(call: LoadedCall, isConditional: boolean, batch: Batch): CountedRows {
  const values = argumentColumns(call, batch).map((column) => readColumn(column));
  const counts = isConditional ? values.pop() : undefined;
  if (!counts)
    return { values, isFiller: () => false, eachRun: (start, end, take) => take(start, end) };
  return {
    values,
    isFiller: (row) => counts[row] === null,
    eachRun(start, end, take) {
      for (let row = start; row < end; row++) {
        const first = row;
        while (row < end && counts[row] === true) row++;
        if (row > first) take(first, row);
      }
    },
  };
}
