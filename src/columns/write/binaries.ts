import type { DataType } from "../../types/data-type.js";
import type { ColumnData } from "../batch.js";
import { allocate } from "../bytes.js";
import { ColumnBuilder } from "./column-builder.js";
import type { WriteContext } from "./write-context.js";

export function writeBinaries(
  type: DataType,
  values: ArrayLike<unknown>,
  context: WriteContext,
): ColumnData {
  const column = new ColumnBuilder(type, values.length);
  const offsets = allocate(Int32Array, values.length + 1);
  let size = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value instanceof Uint8Array) size += value.length;
    else column.setNullOrRefuse(value, row, "Give a Uint8Array or a Buffer.");
    offsets[row + 1] = size;
  }
  context.reserve(size);
  const data = allocate(Uint8Array, size);
  for (let row = 0; row < values.length; row++) {
    if (offsets[row + 1] > offsets[row]) data.set(values[row] as Uint8Array, offsets[row]);
  }
  return column.variableWidth(offsets, data, context.largeVarTypes);
}
