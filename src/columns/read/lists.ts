import type { ColumnData } from "../batch.js";
import { isValid } from "../bits.js";
import { offsetsOf } from "../offsets.js";
import { readColumn } from "./read-column.js";

export function readLists(column: ColumnData): (unknown[] | null)[] {
  const offsets = offsetsOf(column);
  const elements = readColumn(column.children[0]);
  const lists = new Array<unknown[] | null>(column.length);
  for (let row = 0; row < lists.length; row++) {
    if (!isValid(column, row)) lists[row] = null;
    else if (Array.isArray(elements)) lists[row] = elements.slice(offsets[row], offsets[row + 1]);
    else lists[row] = copyNumbers(elements, offsets[row], offsets[row + 1]);
  }
  return lists;
}

function copyNumbers(numbers: ArrayLike<unknown>, start: number, end: number): unknown[] {
  const list = new Array<unknown>(end - start);
  for (let index = start; index < end; index++) list[index - start] = numbers[index];
  return list;
}
