import type { MapType } from "../../types/data-type.js";
import { describeValue } from "../../types/describe-value.js";
import type { ColumnData } from "../batch.js";
import { allocate } from "../bytes.js";
import { childFields, LAYOUTS } from "../layout.js";
import { rowAt } from "../offsets.js";
import { readColumn } from "../read/read-column.js";
import { ColumnBuilder } from "./column-builder.js";
import { DUPLICATE_KEY, findDuplicateKey, mayCollide } from "./duplicate-keys.js";
import { GATHERED_BYTES } from "./lists.js";
import { isMap, isPlainObject } from "./shapes.js";
import { locating, ValueMismatch } from "../value-mismatch.js";
import type { WriteContext } from "./write-context.js";
import { writeValues } from "./write-values.js";

const MAX_KEY_LENGTH = 40;
const ENTRY_BYTES = 2 * GATHERED_BYTES;

export function writeMaps(
  type: MapType,
  maps: ArrayLike<unknown>,
  context: WriteContext,
): ColumnData {
  const column = new ColumnBuilder(type, maps.length);
  const { offsets, keys, values } = gatherEntries(type, maps, column, context);

  const keyColumn = locating(
    () => writeKeys(type, keys, offsets, context),
    (mismatch) => {
      const row = rowAt(offsets, mismatch.row);
      mismatch.within(row, `.keys()[${mismatch.row - offsets[row]}]`);
    },
  );
  const valueColumn = locating(
    () => writeValues(type.value, values, context, type.valueContainsNull),
    (mismatch) => {
      const key = describeValue(keys[mismatch.row], MAX_KEY_LENGTH);
      mismatch.within(rowAt(offsets, mismatch.row), `[${key}]`);
    },
  );
  const entries = new ColumnBuilder(childFields(type)[0].type, keys.length);
  return column.list(offsets, entries.struct([keyColumn, valueColumn]));
}

function gatherEntries(
  type: MapType,
  maps: ArrayLike<unknown>,
  column: ColumnBuilder,
  context: WriteContext,
): { offsets: Int32Array; keys: unknown[]; values: unknown[] } {
  const takesObjects = LAYOUTS[type.key.kind] === "bytes" && type.key.kind !== "binary";
  const remedy = takesObjects ? "Give a Map or a plain object." : "Give a Map.";
  const offsets = allocate(Int32Array, maps.length + 1);
  // Arrays that grow entry by entry are copied again and again.
  const expected = countMapEntries(maps);
  context.expect(expected * ENTRY_BYTES);
  const keys = new Array<unknown>(expected);
  const values = new Array<unknown>(expected);
  let count = 0;
  const add = (value: unknown, key: unknown): void => {
    keys[count] = key;
    values[count++] = value;
  };
  for (let row = 0; row < maps.length; row++) {
    const map = maps[row];
    if (isMap(map)) map.forEach(add);
    else if (takesObjects && isPlainObject(map)) for (const key in map) add(map[key], key);
    else column.setNullOrRefuse(map, row, remedy);
    offsets[row + 1] = count;
    context.reserve((count - offsets[row]) * ENTRY_BYTES);
  }
  keys.length = values.length = count;
  return { offsets, keys, values };
}

function countMapEntries(maps: ArrayLike<unknown>): number {
  let count = 0;
  for (let row = 0; row < maps.length; row++) {
    const map = maps[row];
    if (isMap(map)) count += map.size;
  }
  return count;
}

function writeKeys(
  { key: type }: MapType,
  keys: unknown[],
  offsets: Int32Array,
  context: WriteContext,
): ColumnData {
  const column = writeValues(type, keys, context, true);
  if (column.nullCount > 0) {
    const entry = keys.findIndex((key) => key == null);
    throw new ValueMismatch(type, keys[entry], entry, "A map's key cannot be null.");
  }
  const entry = mayCollide(type, keys) ? findDuplicateKey(readColumn(column), offsets) : -1;
  if (entry >= 0) throw new ValueMismatch(type, keys[entry], entry, DUPLICATE_KEY);
  return column;
}
