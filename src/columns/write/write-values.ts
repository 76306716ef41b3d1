import type { DataType } from "../../types/data-type.js";
import type { ColumnData } from "../batch.js";
import { LAYOUTS } from "../layout.js";
import { writeBinaries } from "./binaries.js";
import { writeBooleans } from "./booleans.js";
import { writeDecimals } from "./decimals.js";
import {
  writeCalendarIntervals,
  writeDayTimeIntervals,
  writeYearMonthIntervals,
} from "./intervals.js";
import { writeLists } from "./lists.js";
import { writeMaps } from "./maps.js";
import { writeDoubles, writeFloats, writeIntegers, writeLongs } from "./numbers.js";
import { writeSpatial, writeVectors } from "./special-structs.js";
import { writeStrings } from "./strings.js";
import { writeStructs } from "./structs.js";
import { writeDates, writeLocalTimestamps, writeTimes, writeTimestamps } from "./times.js";
import { ValueMismatch } from "../value-mismatch.js";
import { writeVariants } from "./variants.js";
import type { WriteContext } from "./write-context.js";

export const NOT_NULL = "It is declared not null: give a value, or declare it without not null.";

/** Checks every value and lays them out as a column, within the context's bytes. */
export function writeValues(
  type: DataType,
  values: ArrayLike<unknown>,
  context: WriteContext,
  nullable: boolean,
): ColumnData {
  const layout = LAYOUTS[type.kind];
  context.reserve(values.length * (typeof layout === "number" ? layout : 4));
  const column = writeNullable(type, values, context);
  if (nullable || column.nullCount === 0) return column;
  const row = Array.from(values).findIndex((value) => value == null);
  throw new ValueMismatch(type, values[row], row, NOT_NULL);
}

function writeNullable(
  type: DataType,
  values: ArrayLike<unknown>,
  context: WriteContext,
): ColumnData {
  switch (type.kind) {
    case "void":
      return writeVoids(type, values);
    case "boolean":
      return writeBooleans(type, values);
    case "tinyint":
      return writeIntegers(type, values, Int8Array);
    case "smallint":
      return writeIntegers(type, values, Int16Array);
    case "int":
      return writeIntegers(type, values, Int32Array);
    case "bigint":
      return writeLongs(type, values);
    case "float":
      return writeFloats(type, values);
    case "double":
      return writeDoubles(type, values);
    case "decimal":
      return writeDecimals(type, values);
    case "string":
    case "char":
    case "varchar":
      return writeStrings(type, values, context);
    case "binary":
      return writeBinaries(type, values, context);
    case "date":
      return writeDates(type, values);
    case "timestamp":
      return writeTimestamps(type, values);
    case "timestamp_ntz":
      return writeLocalTimestamps(type, values);
    case "time":
      return writeTimes(type, values);
    case "year_month_interval":
      return writeYearMonthIntervals(type, values);
    case "day_time_interval":
      return writeDayTimeIntervals(type, values);
    case "calendar_interval":
      return writeCalendarIntervals(type, values);
    case "array":
      return writeLists(type, values, context);
    case "map":
      return writeMaps(type, values, context);
    case "struct":
      if (!type.special) return writeStructs(type, values, context);
      return type.special.name === "vector"
        ? writeVectors(type, values, context)
        : writeSpatial(type, type.special.srid, values, context);
    case "variant":
      return writeVariants(type, values, context);
  }
}

function writeVoids(type: DataType, values: ArrayLike<unknown>): ColumnData {
  const { length } = values;
  for (let row = 0; row < length; row++) {
    if (values[row] != null) throw new ValueMismatch(type, values[row], row, "Give null.");
  }
  return { type, length, nullCount: length, buffers: [], children: [], large: false };
}
