import type { ColumnData } from "./batch.js";
import { countUnset, sliceBits } from "./bits.js";
import { NO_BYTES } from "./bytes.js";
import { LAYOUTS } from "./layout.js";
import { decodeOffsets, encodeOffsets } from "./offsets.js";

/** The rows from `start` up to `end`. Values are shared; only bitmaps and offsets may be copied. */
export function sliceColumn(column: ColumnData, start: number, end: number): ColumnData {
  const { type, large } = column;
  const layout = LAYOUTS[type.kind];
  const length = end - start;
  if (layout === "none") return { ...column, length, nullCount: length };

  const validity = column.nullCount === 0 ? NO_BYTES : sliceBits(column.buffers[0], start, length);
  const nullCount = column.nullCount === 0 ? 0 : countUnset(validity, length);
  const buffers = [validity];
  let [childStart, childEnd] = [start, end];
  if (layout === "bits") {
    buffers.push(sliceBits(column.buffers[1], start, length));
  } else if (typeof layout === "number") {
    buffers.push(column.buffers[1].subarray(start * layout, end * layout));
  } else if (layout !== "struct") {
    const width = large ? 8 : 4;
    const offsets = decodeOffsets(
      column.buffers[1].subarray(start * width, (end + 1) * width),
      large,
    );
    [childStart, childEnd] = [offsets[0], offsets[length]];
    buffers.push(encodeOffsets(offsets, large));
    if (layout === "bytes") buffers.push(column.buffers[2].subarray(childStart, childEnd));
  }
  const children = column.children.map((child) => sliceColumn(child, childStart, childEnd));
  return { type, length, nullCount, buffers, children, large };
}
