import { Type, type Data, type FixedSizeList } from "apache-arrow";
import { SparkNodeError } from "../../errors.js";
import { bitmapBytes } from "../bits.js";
import { areOffsetsSound } from "../offsets.js";
import {
  hasByteOffsets,
  hasOffsets,
  offsetsOfData,
  typeNameOf,
  valueBytesOf,
} from "./data-parts.js";

/** apache-arrow's `makeData` checks nothing, and Spark would read past a buffer that is short. */
export function checkData(data: Data): void {
  if (data.length === 0 || data.typeId === Type.Null) return;
  if (!isSound(data)) {
    throw new SparkNodeError(
      "ERR_VALUE_MISMATCH",
      `The buffers of an Arrow ${typeNameOf(data)} do not hold the ${data.length} values that ` +
        "it claims. Check the lengths and offsets that it was made with.",
    );
  }
  data.children.forEach(checkData);
  data.dictionary?.data.forEach(checkData);
}

function isSound(data: Data): boolean {
  const { length, children, nullBitmap } = data;
  const bitmapSize = bitmapBytes(data.offset + length);
  if (data.nullCount > 0 && (nullBitmap?.length ?? 0) < bitmapSize) return false;
  if (children.length !== ((data.type.children as unknown[] | null)?.length ?? 0)) return false;
  if (hasOffsets(data)) {
    if (((data.valueOffsets as ArrayLike<unknown> | undefined)?.length ?? 0) <= length)
      return false;
    const limit = hasByteOffsets(data.typeId) ? valueBytesOf(data).length : children[0].length;
    return areOffsetsSound(offsetsOfData(data), limit);
  }
  switch (data.typeId) {
    case Type.Bool:
      return valueBytesOf(data).length >= bitmapSize;
    case Type.Struct:
      return children.every((child) => child.length >= length);
    case Type.FixedSizeList:
      return children[0].length >= length * (data.type as FixedSizeList).listSize;
    case Type.Union:
      return true;
    default:
      return ((data.values as ArrayLike<unknown> | undefined)?.length ?? 0) >= length * data.stride;
  }
}
