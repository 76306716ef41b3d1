import type { Batch, ColumnData } from "../../columns/batch.js";
import { protocolError } from "../../protocol/limits.js";
import type { StructField } from "../../types/data-type.js";
import type { LoadedFunction } from "../code/load-function.js";
import type { LoadedCall } from "../task.js";

/** The values of a function's arguments, column by column. */
export type ArgumentValues = readonly ArrayLike<unknown>[];

export function pick<T>(columns: readonly T[], offsets: readonly number[]): T[] {
  return offsets.map((offset) => {
    if (offset >= 0 && offset < columns.length) return columns[offset];
    throw protocolError(`an argument is column ${offset} of only ${columns.length}`);
  });
}

export function argumentColumns(call: LoadedCall, batch: Batch): ColumnData[] {
  return pick(batch.columns, call.offsets);
}

export function argumentsAt(values: ArgumentValues, row: number): unknown[] {
  return values.map((column) => column[row]);
}

export function isSkipped(fn: LoadedFunction, args: readonly unknown[]): boolean {
  return fn.skipNulls && args.includes(null);
}

/** Spark takes result columns by position, and ignores their names. */
export function resultField({ columnType: type }: LoadedFunction, position = 0): StructField {
  return { name: `_${position}`, type, nullable: true };
}

export function resultFields(calls: readonly LoadedCall[]): StructField[] {
  return calls.map(({ functions }, index) => resultField(functions[functions.length - 1], index));
}
