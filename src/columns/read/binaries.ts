import type { ColumnData } from "../batch.js";
import { bytesOf } from "../bytes.js";
import { offsetsOf } from "../offsets.js";
import { readEach } from "./read-each.js";

/** Each value is a copy, so its `buffer` is its own, and keeping it keeps nothing else. */
export function readBinaries(column: ColumnData): (Uint8Array | null)[] {
  const offsets = offsetsOf(column);
  const data = bytesOf(column.buffers[2]);
  return readEach(column, (row) => data.slice(offsets[row], offsets[row + 1]));
}
