import type { StructField } from "../../types/data-type.js";
import type { ColumnData } from "../batch.js";
import { specialiseByNames } from "../specialise.js";
import { readColumn } from "./read-column.js";

type Row = Record<string, unknown>;
type Zip = (columns: ArrayLike<unknown>[], rowCount: number) => Row[];

/** Zips columns into objects. A computed key defines an own property, even for `__proto__`. */
const zipperFor = specialiseByNames<Zip>(
  (positions) => `
    function zip(columns, rowCount) {
      ${positions.map((at) => `const column${at} = columns[${at}];`).join("\n")}
      const rows = new Array(rowCount);
      for (let row = 0; row < rowCount; row++) {
        rows[row] = { ${positions.map((at) => `[name${at}]: column${at}[row]`).join(", ")} };
      }
      return rows;
    }`,
);

/** A plain object for each row, with a property for each field. */
export function readRows(
  fields: readonly StructField[],
  columns: readonly ColumnData[],
  rowCount: number,
): Row[] {
  return zipperFor(fields)(columns.map(readColumn), rowCount);
}
