import type { ArrowOptions, ColumnData } from "../../columns/batch.js";
import { bitmapBytes } from "../../columns/bits.js";
import { allocate, NO_BYTES } from "../../columns/bytes.js";
import { ColumnBuilder } from "../../columns/write/column-builder.js";
import { writeColumn } from "../../columns/write/write-column.js";
import { ERROR_TYPE } from "../../types/captured-type.js";
import type { DataType } from "../../types/data-type.js";
import type { CapturedError } from "./failed-row.js";

/** The column of `onError: "capture"`: each value beside its row's error. */
export function withErrors(
  type: DataType,
  values: ColumnData,
  errors: ReadonlyMap<number, CapturedError>,
  options: ArrowOptions,
): ColumnData {
  const { length } = values;
  const beside = (column: ColumnData): ColumnData =>
    new ColumnBuilder(type, length).struct([values, column]);
  if (errors.size === 0) return beside(allNull(ERROR_TYPE, length, options));
  const byRow = new Array<CapturedError | null>(length).fill(null);
  for (const [row, error] of errors) byRow[row] = error;
  return beside(writeColumn(ERROR_TYPE, byRow, options));
}

/** Of errors, or of one of their texts. Its buffers are nothing but zeros. */
function allNull(type: DataType, length: number, options: ArrowOptions): ColumnData {
  const buffers: Uint8Array[] = [allocate(Uint8Array, bitmapBytes(length))];
  const isText = type.kind !== "struct";
  const children = isText ? [] : type.fields.map((field) => allNull(field.type, length, options));
  const large = isText && options.largeVarTypes;
  if (isText) buffers.push(allocate(Uint8Array, (length + 1) * (large ? 8 : 4)), NO_BYTES);
  return { type, length, nullCount: length, buffers, children, large };
}
