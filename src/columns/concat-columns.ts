import type { ColumnData } from "./batch.js";
import { bitmapBytes, getBit, setBit } from "./bits.js";
import { allocate, NO_BYTES } from "./bytes.js";
import { LAYOUTS } from "./layout.js";
import { encodeOffsets, offsetsOf } from "./offsets.js";

/** Joins neighbours for as long as the result stays within `maxBytes`. */
export function mergeSmallColumns(columns: readonly ColumnData[], maxBytes: number): ColumnData[] {
  const runs: ColumnData[][] = [];
  let runBytes = 0;
  for (const column of columns) {
    const bytes = byteSize(column);
    if (runs.length === 0 || runBytes + bytes > maxBytes) {
      runs.push([]);
      runBytes = 0;
    }
    runs[runs.length - 1].push(column);
    runBytes += bytes;
  }
  return runs.map(concatColumns);
}

export function byteSize({ buffers, children }: ColumnData): number {
  return sum(buffers, ({ length }) => length) + sum(children, byteSize);
}

/** The columns have one type, and hold nothing outside their offsets, as our writers leave them. */
function concatColumns(columns: readonly ColumnData[]): ColumnData {
  if (columns.length === 1) return columns[0];
  const { type, large } = columns[0];
  const layout = LAYOUTS[type.kind];
  const length = sum(columns, (column) => column.length);
  const nullCount = sum(columns, (column) => column.nullCount);
  if (layout === "none") return { ...columns[0], length, nullCount };

  const buffers = [nullCount === 0 ? NO_BYTES : concatBits(columns, length, validityOf)];
  if (layout === "bits") {
    buffers.push(concatBits(columns, length, (column) => column.buffers[1]));
  } else if (typeof layout === "number") {
    buffers.push(Buffer.concat(columns.map((column) => column.buffers[1])));
  } else if (layout !== "struct") {
    buffers.push(encodeOffsets(concatOffsets(columns, length), large));
    if (layout === "bytes") buffers.push(Buffer.concat(columns.map((column) => column.buffers[2])));
  }
  const children = columns[0].children.map((_, index) =>
    concatColumns(columns.map((column) => column.children[index])),
  );
  return { type, length, nullCount, buffers, children, large };
}

function validityOf({ nullCount, length, buffers }: ColumnData): Uint8Array {
  return nullCount > 0 ? buffers[0] : allocate(Uint8Array, bitmapBytes(length)).fill(0xff);
}

function concatBits(
  columns: readonly ColumnData[],
  length: number,
  bitmapOf: (column: ColumnData) => Uint8Array,
): Uint8Array {
  const bits = allocate(Uint8Array, bitmapBytes(length));
  let at = 0;
  for (const column of columns) {
    const bitmap = bitmapOf(column);
    const wholeBytes = at % 8 === 0 ? column.length >>> 3 : 0;
    bits.set(bitmap.subarray(0, wholeBytes), at >>> 3);
    for (let row = 8 * wholeBytes; row < column.length; row++) {
      if (getBit(bitmap, row)) setBit(bits, at + row);
    }
    at += column.length;
  }
  return bits;
}

function concatOffsets(columns: readonly ColumnData[], length: number): Int32Array {
  const joined = allocate(Int32Array, length + 1);
  let at = 0;
  for (const column of columns) {
    const base = joined[at];
    const offsets = offsetsOf(column);
    for (let row = 1; row < offsets.length; row++) joined[++at] = base + offsets[row];
  }
  return joined;
}

function sum<Item>(items: readonly Item[], amountOf: (item: Item) => number): number {
  return items.reduce((total, item) => total + amountOf(item), 0);
}
