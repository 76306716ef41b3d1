import type { StructField } from "../../types/data-type.js";
import type { ColumnData } from "../batch.js";
import { specialiseByNames } from "../specialise.js";
import { readColumn } from "./read-column.js";

type Row = Record<string, unknown>;
type Zip = (columns: ArrayLike<unknown>[], rowCount: number) => Row[];

/**
 * Zips columns into plain objects. V8 makes them several times as fast through a constructor as
 * from a literal with computed keys. But an assignment to an inherited name, such as `__proto__`,
 * may define no property, so those shapes get the literal.
 */
const zipperFor = specialiseByNames<Zip>((positions) => {
  const each = (code: (at: number) => string, separator: string): string =>
    positions.map(code).join(separator);
  const values = each((at) => `value${at}`, ", ");
  return `
    (() => {
      function Assigned(${values}) { ${each((at) => `this[name${at}] = value${at};`, " ")} }
      Assigned.prototype = Object.prototype;
      function Defined(${values}) { return { ${each((at) => `[name${at}]: value${at}`, ", ")} }; }
      const Row = [${each((at) => `name${at}`, ", ")}].some((name) => name in {}) ? Defined : Assigned;

      return function zip(columns, rowCount) {
        ${each((at) => `const column${at} = columns[${at}];`, " ")}
        const rows = new Array(rowCount);
        for (let row = 0; row < rowCount; row++) {
          rows[row] = new Row(${each((at) => `column${at}[row]`, ", ")});
        }
        return rows;
      };
    })()`;
});

/** A plain object for each row, with a property for each field. */
export function readRows(
  fields: readonly StructField[],
  columns: readonly ColumnData[],
  rowCount: number,
): Row[] {
  return zipRows(fields, columns.map(readColumn), rowCount);
}

/** The same, from values that have been read. */
export function zipRows(
  fields: readonly StructField[],
  columns: ArrayLike<unknown>[],
  rowCount: number,
): Row[] {
  return zipperFor(fields)(columns, rowCount);
}
