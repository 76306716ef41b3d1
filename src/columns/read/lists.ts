import type { ColumnData } from "../batch.js";
import { isValid } from "../bits.js";
import { offsetsOf } from "../offsets.js";
import { readColumn } from "./read-column.js";

export function readLists(column: ColumnData): (unknown[] | null)[] {
  const offsets = offsetsOf(column);
  const elements = readColumn(column.children[0]);
  const lists = new Array<unknown[] | null>(column.length);
  for (let row = 0; row < lists.length; row++) {
    lists[row] = isValid(column, row) ? copyRange(elements, offsets[row], offsets[row + 1]) : null;
  }
  return lists;
}

function copyRange(elements: ArrayLike<unknown>, start: number, end: number): unknown[] {
  const list = new Array<unknown>(end - start);
  for (let index = start; index < end; index++) list[index - start] = elements[index];
  return list;
}
