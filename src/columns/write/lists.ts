import type { ArrayType } from "../../types/data-type.js";
import type { ColumnData } from "../batch.js";
import { allocate } from "../bytes.js";
import { rowAt } from "../offsets.js";
import { ColumnBuilder } from "./column-builder.js";
import { isList } from "./shapes.js";
import { locating } from "../value-mismatch.js";
import type { WriteContext } from "./write-context.js";
import { writeValues } from "./write-values.js";

/** What gathering an element costs. Counting it keeps the gathered array within V8's longest. */
export const GATHERED_BYTES = 16;

export function writeLists(
  type: ArrayType,
  lists: ArrayLike<unknown>,
  context: WriteContext,
): ColumnData {
  const column = new ColumnBuilder(type, lists.length);
  const offsets = allocate(Int32Array, lists.length + 1);
  let count = 0;
  for (let row = 0; row < lists.length; row++) {
    const list = lists[row];
    if (isList(list)) count += list.length;
    else column.setNullOrRefuse(list, row, "Give an array or a typed array.");
    offsets[row + 1] = count;
  }

  context.reserve(count * GATHERED_BYTES);
  const elements = new Array<unknown>(count);
  for (let row = 0, at = 0; row < lists.length; row++) {
    const list = lists[row] as ArrayLike<unknown>;
    for (let index = 0; at < offsets[row + 1]; index++) elements[at++] = list[index];
  }

  const child = locating(
    () => writeValues(type.element, elements, context, type.containsNull),
    (mismatch) => {
      const row = rowAt(offsets, mismatch.row);
      mismatch.within(row, `[${mismatch.row - offsets[row]}]`);
    },
  );
  return column.list(offsets, child);
}
