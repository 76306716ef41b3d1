import type { DataType } from "../../types/data-type.js";
import type { ColumnData } from "../batch.js";
import { bitmapBytes, setBit } from "../bits.js";
import { allocate } from "../bytes.js";
import { ColumnBuilder } from "./column-builder.js";

export function writeBooleans(type: DataType, values: ArrayLike<unknown>): ColumnData {
  const column = new ColumnBuilder(type, values.length);
  const bits = allocate(Uint8Array, bitmapBytes(values.length));
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value === true) setBit(bits, row);
    else if (value !== false) column.setNullOrRefuse(value, row, "Give true or false.");
  }
  return column.fixedWidth(bits);
}
