import type { ColumnData } from "../batch.js";
import { isValid } from "../bits.js";

/** Calls `read` for each row that is not null. The busiest types have loops of their own. */
export function readEach<Value>(
  column: ColumnData,
  read: (row: number) => Value,
): (Value | null)[] {
  const values = new Array<Value | null>(column.length);
  for (let row = 0; row < column.length; row++) {
    values[row] = isValid(column, row) ? read(row) : null;
  }
  return values;
}
