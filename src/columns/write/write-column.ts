import type { DataType } from "../../types/data-type.js";
import type { ArrowOptions, ColumnData } from "../batch.js";
import { MAX_ROW_BYTES, WriteContext } from "./write-context.js";
import { writeValues } from "./write-values.js";

/** Checks every value, and throws `ValueMismatch` for one that does not fit the type. */
export function writeColumn(
  type: DataType,
  values: ArrayLike<unknown>,
  options: ArrowOptions,
  nullable = true,
): ColumnData {
  return writeValues(type, values, new WriteContext(options, MAX_ROW_BYTES), nullable);
}
