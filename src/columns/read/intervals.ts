import type { CalendarInterval } from "../../types/ddl-types.js";
import type { ColumnData } from "../batch.js";
import { viewAs } from "../bytes.js";
import { readEach } from "./read-each.js";

/** Each is 32 bits of months, 32 of days and 64 of nanoseconds. The other intervals are numbers. */
export function readCalendarIntervals(column: ColumnData): (CalendarInterval | null)[] {
  const words = viewAs(Int32Array, column.buffers[1]);
  const longs = viewAs(BigInt64Array, column.buffers[1]);
  return readEach(column, (row) => ({
    months: words[4 * row],
    days: words[4 * row + 1],
    microseconds: longs[2 * row + 1] / 1000n,
  }));
}
