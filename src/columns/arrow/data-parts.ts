// In apache-arrow a slice of a Data has its values, offsets and struct children already cut to the
// slice. Only its bitmaps are still to be read from `offset`, and a list's child stays whole.
import { Type, type Data } from "apache-arrow";
import { countUnset, sliceBits } from "../bits.js";
import { bytesOf, NO_BYTES } from "../bytes.js";
import { decodeOffsets, type Offsets } from "../offsets.js";

export function validityOf(data: Data): { validity: Uint8Array; nullCount: number } {
  if (data.nullCount === 0 || !data.nullBitmap?.length) return { validity: NO_BYTES, nullCount: 0 };
  const validity = sliceBits(data.nullBitmap, data.offset, data.length);
  return { validity, nullCount: countUnset(validity, data.length) };
}

/** Every Arrow type has a `toString`, though their base class declares none. */
export function typeNameOf(data: Data): string {
  return (data.type as { toString(): string }).toString();
}

export function hasOffsets({ typeId }: Data): boolean {
  return hasByteOffsets(typeId) || [Type.List, Type.LargeList, Type.Map].includes(typeId);
}

export function hasByteOffsets(typeId: Type): boolean {
  return [Type.Utf8, Type.LargeUtf8, Type.Binary, Type.LargeBinary].includes(typeId);
}

export function offsetsOfData({ valueOffsets, length }: Data): Offsets {
  if (length === 0) return new Int32Array(1);
  const offsets = valueOffsets as Int32Array | BigInt64Array;
  return decodeOffsets(offsets.subarray(0, length + 1), offsets.BYTES_PER_ELEMENT === 8);
}

export function valueBytesOf(data: Data): Uint8Array {
  return data.values ? bytesOf(data.values as ArrayBufferView) : NO_BYTES;
}

/** The part of a list's or map's child that the offsets span. */
export function spannedChild(data: Data, offsets: Offsets): Data {
  return data.children[0].slice(offsets[0], offsets[offsets.length - 1] - offsets[0]);
}

/** The child of a struct that has this name. */
export function childNamed(data: Data, name: string): Data | undefined {
  const index = (data.type.children as { name: string }[]).findIndex(
    (field) => field.name === name,
  );
  return data.children[index]?.slice(0, data.length);
}
