import type { ColumnData } from "../batch.js";
import { readBinaries } from "./binaries.js";
import { readBooleans } from "./booleans.js";
import { readDecimals } from "./decimals.js";
import { readCalendarIntervals } from "./intervals.js";
import { readLists } from "./lists.js";
import { readMaps } from "./maps.js";
import { readNumbers } from "./numbers.js";
import { readStrings } from "./strings.js";
import { readStructs } from "./structs.js";
import { readDates, readLocalTimestamps, readTimes, readTimestamps } from "./times.js";
import { readVariants } from "./variants.js";

/** The column's JavaScript values. Numbers with no nulls come as a view of the column's buffer. */
export function readColumn(column: ColumnData): ArrayLike<unknown> {
  const { type } = column;
  switch (type.kind) {
    case "void":
      return new Array<null>(column.length).fill(null);
    case "boolean":
      return readBooleans(column);
    case "tinyint":
      return readNumbers(column, Int8Array);
    case "smallint":
      return readNumbers(column, Int16Array);
    case "int":
    case "year_month_interval":
      return readNumbers(column, Int32Array);
    case "bigint":
    case "day_time_interval":
      return readNumbers(column, BigInt64Array);
    case "float":
      return readNumbers(column, Float32Array);
    case "double":
      return readNumbers(column, Float64Array);
    case "decimal":
      return readDecimals(column, type);
    case "string":
    case "char":
    case "varchar":
      return readStrings(column);
    case "binary":
      return readBinaries(column);
    case "date":
      return readDates(column);
    case "timestamp":
      return readTimestamps(column);
    case "timestamp_ntz":
      return readLocalTimestamps(column);
    case "time":
      return readTimes(column);
    case "calendar_interval":
      return readCalendarIntervals(column);
    case "array":
      return readLists(column);
    case "map":
      return readMaps(column);
    case "struct":
      return readStructs(column, type);
    case "variant":
      return readVariants(column);
  }
}
