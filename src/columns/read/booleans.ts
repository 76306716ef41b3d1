import type { ColumnData } from "../batch.js";
import { getBit } from "../bits.js";
import { readEach } from "./read-each.js";

export function readBooleans(column: ColumnData): (boolean | null)[] {
  const bits = column.buffers[1];
  return readEach(column, (row) => getBit(bits, row));
}
