import { describeValue } from "../../types/describe-value.js";
import type { ColumnData } from "../batch.js";
import { isValid } from "../bits.js";
import { offsetsOf } from "../offsets.js";
import { readColumn } from "./read-column.js";
import { unrepresentable } from "./unrepresentable.js";

export function readMaps(column: ColumnData): (Map<unknown, unknown> | null)[] {
  const offsets = offsetsOf(column);
  const [keys, values] = column.children[0].children.map(readColumn);
  const maps = new Array<Map<unknown, unknown> | null>(column.length);
  for (let row = 0; row < maps.length; row++) {
    maps[row] = isValid(column, row) ? toMap(keys, values, offsets[row], offsets[row + 1]) : null;
  }
  return maps;
}

function toMap(
  keys: ArrayLike<unknown>,
  values: ArrayLike<unknown>,
  start: number,
  end: number,
): Map<unknown, unknown> {
  const map = new Map<unknown, unknown>();
  for (let entry = start; entry < end; entry++) {
    // Spark does not check the maps that it reads from files.
    if (map.set(keys[entry], values[entry]).size <= entry - start) {
      throw unrepresentable(
        `a map with the key ${describeValue(keys[entry])} twice, and a Map would lose one entry`,
        "Pass map_entries of the column.",
      );
    }
  }
  return map;
}
