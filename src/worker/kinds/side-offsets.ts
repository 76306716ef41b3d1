import type { Batch, ColumnData } from "../../columns/batch.js";
import { protocolError } from "../../protocol/limits.js";
import type { StructField } from "../../types/data-type.js";
import { pick } from "./arguments.js";

/** Some of a side's columns, by position. */
class Selection {
  #all: readonly StructField[] | undefined;
  #selected: readonly StructField[] = [];

  constructor(private readonly offsets: readonly number[]) {}

  /** The same array for group after group, by which the reader of rows finds its code at once. */
  fields(all: readonly StructField[]): readonly StructField[] {
    if (all !== this.#all) this.#selected = pick(all, this.offsets);
    this.#all = all;
    return this.#selected;
  }

  columns({ columns }: Batch): ColumnData[] {
    return pick(columns, this.offsets);
  }
}

/** Which of a side's columns are the key, and which make up its rows. A column can be both. */
export interface SideOffsets {
  readonly keys: Selection;
  readonly values: Selection;
}

/** For each side, Spark sends: how many numbers follow, how many are keys, the keys, the values. */
export function parseSideOffsets(offsets: readonly number[], sides: number): SideOffsets[] {
  let at = 0;
  return Array.from({ length: sides }, () => {
    const [length, keyCount] = offsets.slice(at);
    const isWhole = keyCount >= 0 && keyCount < length && at + length < offsets.length;
    if (!isWhole) throw protocolError("a group's key and value offsets do not add up");
    const numbers = offsets.slice(at + 2, (at += length + 1));
    return {
      keys: new Selection(numbers.slice(0, keyCount)),
      values: new Selection(numbers.slice(keyCount)),
    };
  });
}
