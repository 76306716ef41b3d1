import type { DecimalType } from "../../types/data-type.js";
import type { ColumnData } from "../batch.js";
import { viewAs } from "../bytes.js";
import { getInt64 } from "../int64.js";
import { readEach } from "./read-each.js";

export function readDecimals(column: ColumnData, { scale }: DecimalType): (string | null)[] {
  const words = viewAs(Int32Array, column.buffers[1]);
  return readEach(column, (row) => formatDecimal(getUnscaled(words, row), scale));
}

/** A 128-bit integer, as a number where that is exact. */
export function getUnscaled(words: Int32Array, row: number): number | bigint {
  const at = 4 * row;
  const sign = words[at + 1] >> 31;
  if (words[at + 2] === sign && words[at + 3] === sign) {
    const small = getInt64(words, 2 * row);
    if (Number.isSafeInteger(small)) return small;
  }
  let large = BigInt(words[at + 3]);
  for (let word = 2; word >= 0; word--) large = (large << 32n) | BigInt(words[at + word] >>> 0);
  return large;
}

/** Plain notation, with every digit of the scale. */
export function formatDecimal(unscaled: number | bigint, scale: number): string {
  if (scale === 0) return String(unscaled);
  const sign = unscaled < 0 ? "-" : "";
  const digits = String(unscaled < 0 ? -unscaled : unscaled).padStart(scale + 1, "0");
  return `${sign}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}
