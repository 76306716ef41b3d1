import type { DataType } from "../../types/data-type.js";
import type { ArrowOptions, ColumnData } from "../batch.js";
import { writeWhole } from "./split-rows.js";
import { writeValues } from "./write-values.js";

/** Checks every value, and throws `ValueMismatch` for one that does not fit the type. */
export function writeColumn(
  type: DataType,
  values: ArrayLike<unknown>,
  options: ArrowOptions,
  nullable = true,
): ColumnData {
  return writeWhole(options, (context) => writeValues(type, values, context, nullable));
}
