import type { ColumnData } from "./batch.js";
import { allocate, bytesOf, viewAs } from "./bytes.js";
import { getInt64, setInt64 } from "./int64.js";

/** Where each value of a string, binary, array or map column starts, then where the last ends. */
export type Offsets = Int32Array | Float64Array;

export function offsetsOf(column: ColumnData): Offsets {
  return decodeOffsets(column.buffers[1], column.large);
}

export function decodeOffsets(bytes: ArrayBufferView, large: boolean): Offsets {
  const words = viewAs(Int32Array, bytes);
  if (!large) return words;
  const offsets = allocate(Float64Array, words.length / 2);
  for (let index = 0; index < offsets.length; index++) offsets[index] = getInt64(words, index);
  return offsets;
}

/** The offsets as an Arrow buffer that starts from zero. They are copied only if they must change. */
export function encodeOffsets(offsets: Offsets, large: boolean): Uint8Array {
  const first = offsets[0];
  if (!large && first === 0 && offsets instanceof Int32Array) return bytesOf(offsets);
  const words = allocate(Int32Array, offsets.length * (large ? 2 : 1));
  for (let index = 0; index < offsets.length; index++) {
    if (large) setInt64(words, index, offsets[index] - first);
    else words[index] = offsets[index] - first;
  }
  return bytesOf(words);
}

/** Whether the offsets never fall, and stay from 0 to `limit`. */
export function areOffsetsSound(offsets: Offsets, limit: number): boolean {
  let previous = 0;
  for (let index = 0; index < offsets.length; index++) {
    if (offsets[index] < previous) return false;
    previous = offsets[index];
  }
  return previous <= limit;
}

/** The row whose range holds `position`. */
export function rowAt(offsets: Offsets, position: number): number {
  return offsets.findIndex((offset) => offset > position) - 1;
}
