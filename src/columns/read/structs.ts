import type { StructType } from "../../types/data-type.js";
import type { ColumnData } from "../batch.js";
import { isValid } from "../bits.js";
import { readRows } from "./read-rows.js";

export function readStructs(column: ColumnData, { fields }: StructType): (object | null)[] {
  const structs: (object | null)[] = readRows(fields, column.children, column.length);
  if (column.nullCount > 0) {
    for (let row = 0; row < structs.length; row++) if (!isValid(column, row)) structs[row] = null;
  }
  return structs;
}
