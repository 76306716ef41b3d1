// A column of one value as its Arrow buffers, depth first and with no padding. So whatever a column
// can hold exactly, a state can. protocol-docs/state.md gives the layout, which must not change.
import type { ColumnData } from "../../columns/batch.js";
import { bitmapBytes, getBit, isValid, setBit } from "../../columns/bits.js";
import { allocate, bytesOf } from "../../columns/bytes.js";
import { childFields, LAYOUTS } from "../../columns/layout.js";
import { areOffsetsSound, decodeOffsets, offsetsOf } from "../../columns/offsets.js";
import { SparkNodeError } from "../../errors.js";
import type { DataType } from "../../types/data-type.js";

/** The header, and then the column's values. */
export function packColumn(header: Uint8Array, column: ColumnData): Buffer {
  const parts = [header];
  const pack = (column: ColumnData): void => {
    const { type, length, buffers, children } = column;
    const layout = LAYOUTS[type.kind];
    if (layout === "none") return;
    parts.push(flags(length, (row) => isValid(column, row)));
    if (layout === "bits") {
      parts.push(flags(length, (row) => getBit(buffers[1], row)));
    } else if (typeof layout === "number") {
      parts.push(buffers[1].subarray(0, length * layout));
    } else if (layout !== "struct") {
      const ends = offsetsOf(column).subarray(1, length + 1);
      parts.push(bytesOf(ends));
      if (layout === "bytes") parts.push(buffers[2].subarray(0, ends.at(-1) ?? 0));
    }
    children.forEach(pack);
  };
  pack(column);
  return Buffer.concat(parts);
}

/** The column of one value that `packColumn` wrote after its header. */
export function unpackColumn(type: DataType, bytes: Uint8Array): ColumnData {
  let at = 0;
  /** A copy, since a view of numbers must be aligned. */
  const take = (count: number, skipped = 0): Uint8Array => {
    if (at + count > bytes.length) throw damaged();
    const taken = allocate(Uint8Array, skipped + count);
    taken.set(bytes.subarray(at, (at += count)), skipped);
    return taken;
  };
  const unpack = (type: DataType, length: number): ColumnData => {
    const layout = LAYOUTS[type.kind];
    const buffers: Uint8Array[] = [];
    let [nullCount, childLength] = [length, length];
    if (layout !== "none") {
      buffers.push(take(bitmapBytes(length)));
      for (let row = 0; row < length; row++) if (getBit(buffers[0], row)) nullCount--;
    }
    if (layout === "bits") {
      buffers.push(take(bitmapBytes(length)));
    } else if (typeof layout === "number") {
      buffers.push(take(length * layout));
    } else if (layout === "bytes" || layout === "list") {
      const offsets = take(length * 4, 4);
      const starts = decodeOffsets(offsets, false);
      childLength = starts[length];
      if (!areOffsetsSound(starts, childLength)) throw damaged();
      buffers.push(offsets, ...(layout === "bytes" ? [take(childLength)] : []));
    }
    const children = childFields(type).map((child) => unpack(child.type, childLength));
    return { type, length, nullCount, buffers, children, large: false };
  };
  const column = unpack(type, 1);
  if (at < bytes.length) throw damaged();
  return column;
}

function flags(length: number, isSet: (row: number) => boolean): Uint8Array {
  const bitmap = allocate(Uint8Array, bitmapBytes(length));
  for (let row = 0; row < length; row++) if (isSet(row)) setBit(bitmap, row);
  return bitmap;
}

function damaged(): SparkNodeError {
  return new SparkNodeError(
    "ERR_PROTOCOL",
    "A key's state in the checkpoint is damaged. Restore the checkpoint from a copy, or give " +
      "the query a new checkpointLocation.",
  );
}
