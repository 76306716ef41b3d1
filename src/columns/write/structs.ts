import type { StructField, StructType } from "../../types/data-type.js";
import { formatName } from "../../types/format-ddl.js";
import type { ColumnData } from "../batch.js";
import { specialiseByNames } from "../specialise.js";
import { ColumnBuilder } from "./column-builder.js";
import { isRecord } from "./shapes.js";
import { locating, ValueMismatch } from "../value-mismatch.js";
import type { WriteContext } from "./write-context.js";
import { NOT_NULL, writeValues } from "./write-values.js";

/** Calls `check` for each value that is not plainly an object of the fields in their order. */
type Unzip = (structs: ArrayLike<unknown>, check: (row: number) => boolean) => unknown[][];

// Every object inherits `constructor`, `__proto__` and the like, which are not its fields.
const unzipperFor = specialiseByNames<Unzip>(
  (positions) => `
    (() => {
      const declared = [${positions.map((at) => `name${at}`).join(", ")}];
      ${positions.map((at) => `const inherited${at} = name${at} in {};`).join("\n")}

      function isUsual(struct) {
        if (typeof struct !== "object" || struct === null) return false;
        let count = 0;
        for (const key in struct) if (key !== declared[count++]) return false;
        return count === declared.length && struct.constructor === Object;
      }

      return function unzip(structs, check) {
        const rowCount = structs.length;
        ${positions.map((at) => `const column${at} = new Array(rowCount);`).join("\n")}
        for (let row = 0; row < rowCount; row++) {
          const struct = structs[row];
          if (!isUsual(struct) && !check(row)) continue;
          ${positions.map(copyField).join("\n")}
        }
        return [${positions.map((at) => `column${at}`).join(", ")}];
      };
    })()`,
);

function copyField(at: number): string {
  return `if (!inherited${at} || Object.hasOwn(struct, name${at})) column${at}[row] = struct[name${at}];`;
}

/** Fields are matched by name. One that is missing is null, and one not declared is a mismatch. */
export function writeStructs(
  type: StructType,
  structs: ArrayLike<unknown>,
  context: WriteContext,
): ColumnData {
  const column = new ColumnBuilder(type, structs.length);
  let declared: Set<string> | undefined;
  const fieldValues = unzipperFor(type.fields)(structs, (row) => {
    const struct = structs[row];
    if (struct == null || !isRecord(struct)) {
      column.setNullOrRefuse(struct, row, "Give an object with a property for each field.");
      return false;
    }
    declared ??= new Set(type.fields.map(({ name }) => name));
    for (const key in struct) {
      if (declared.has(key)) continue;
      const remedy = `Its field ${formatName(key)} is not declared: declare it, or leave it out.`;
      throw new ValueMismatch(type, struct, row, remedy);
    }
    return true;
  });

  const children = type.fields.map((field, index) =>
    locating(
      () => writeField(field, fieldValues[index], structs, column.nullCount, context),
      (mismatch) => (mismatch.within(mismatch.row, `.${formatName(field.name)}`).column = index),
    ),
  );
  return column.struct(children);
}

/** Even a field that is not null is null wherever its struct is. */
function writeField(
  { type, nullable }: StructField,
  values: unknown[],
  structs: ArrayLike<unknown>,
  nullStructs: number,
  context: WriteContext,
): ColumnData {
  const column = writeValues(type, values, context, true);
  if (nullable || column.nullCount === nullStructs) return column;
  const row = values.findIndex((value, index) => value == null && structs[index] != null);
  throw new ValueMismatch(type, values[row], row, NOT_NULL);
}
