import type { ColumnData } from "./batch.js";
import { allocate } from "./bytes.js";

export function bitmapBytes(bitCount: number): number {
  return Math.ceil(bitCount / 8);
}

export function getBit(bitmap: Uint8Array, index: number): boolean {
  return (bitmap[index >>> 3] & (1 << (index & 7))) !== 0;
}

export function setBit(bitmap: Uint8Array, index: number): void {
  bitmap[index >>> 3] |= 1 << (index & 7);
}

/** Not for a void column, which has no bitmap. A column with no nulls need not have one either. */
export function isValid(column: ColumnData, row: number): boolean {
  return column.nullCount === 0 || getBit(column.buffers[0], row);
}

/** A view where `start` is on a byte boundary, and otherwise a copy. */
export function sliceBits(bitmap: Uint8Array, start: number, length: number): Uint8Array {
  const first = start >>> 3;
  const shift = start & 7;
  if (shift === 0) return bitmap.subarray(first, first + bitmapBytes(length));
  const shifted = allocate(Uint8Array, bitmapBytes(length));
  for (let index = 0; index < shifted.length; index++) {
    shifted[index] = (bitmap[first + index] | (bitmap[first + index + 1] << 8)) >>> shift;
  }
  return shifted;
}

export function countUnset(bitmap: Uint8Array, length: number): number {
  let unset = 0;
  for (let index = 0; index < length; index++) if (!getBit(bitmap, index)) unset++;
  return unset;
}
