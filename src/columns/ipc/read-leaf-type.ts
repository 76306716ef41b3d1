import { protocolError } from "../../protocol/limits.js";
import {
  DEFAULT_TIME_PRECISION,
  MAX_DECIMAL_PRECISION,
  type DataType,
  type SimpleKind,
} from "../../types/data-type.js";
import type { Flatbuffer } from "./flatbuffer.js";

/** The members of the `Type` union in Arrow's Schema.fbs, by their tags. */
// prettier-ignore
export const ARROW_TYPE_NAMES = [
  "None", "Null", "Int", "FloatingPoint", "Binary", "Utf8", "Bool", "Decimal", "Date", "Time",
  "Timestamp", "Interval", "List", "Struct", "Union", "FixedSizeBinary", "FixedSizeList", "Map",
  "Duration", "LargeBinary", "LargeUtf8", "LargeList", "RunEndEncoded", "BinaryView", "Utf8View",
  "ListView", "LargeListView",
] as const;
export type ArrowTypeName = (typeof ARROW_TYPE_NAMES)[number];

// Arrow's enums, in order. A unit that is left out is milliseconds, except in a Timestamp.
const TIME_UNITS = ["second", "millisecond", "microsecond", "nanosecond"];
const MILLISECOND = 1;
const DATE_UNITS = ["day", "millisecond"];
const INTERVAL_UNITS = ["year-month", "day-time", "month-day-nano"];
const FLOAT_BITS = [16, 32, 64];

const INTEGERS: Partial<Record<number, SimpleKind>> = {
  8: "tinyint",
  16: "smallint",
  32: "int",
  64: "bigint",
};

/** The Spark type of the Arrow type with no children at `table`, or else a name to refuse it by. */
export function readLeafType(
  flatbuffer: Flatbuffer,
  name: ArrowTypeName,
  table: number,
): DataType | string {
  const enumValue = (fallback = 0): number => flatbuffer.scalar(table, 0, 2, fallback);
  switch (name) {
    case "Null":
      return { kind: "void" };
    case "Bool":
      return { kind: "boolean" };
    case "Utf8":
    case "LargeUtf8":
      return { kind: "string" };
    case "Binary":
    case "LargeBinary":
      return { kind: "binary" };
    case "Int": {
      const bits = flatbuffer.scalar(table, 0, 4);
      if (!flatbuffer.scalar(table, 1, 1)) return `Arrow Uint${bits}`;
      const kind = INTEGERS[bits];
      return kind ? { kind } : `Arrow Int${bits}`;
    }
    case "FloatingPoint": {
      const bits = FLOAT_BITS[enumValue()];
      if (bits === 32) return { kind: "float" };
      return bits === 64 ? { kind: "double" } : `Arrow Float${bits}`;
    }
    case "Decimal":
      return readDecimalType(flatbuffer, table);
    case "Date": {
      const unit = DATE_UNITS[enumValue(MILLISECOND)];
      return unit === "day" ? { kind: "date" } : `${unit} date`;
    }
    case "Time": {
      const unit = TIME_UNITS[enumValue(MILLISECOND)];
      if (unit !== "nanosecond") return `${unit} time`;
      return { kind: "time", precision: DEFAULT_TIME_PRECISION };
    }
    case "Timestamp": {
      const unit = TIME_UNITS[enumValue()];
      const kind = flatbuffer.field(table, 1) === 0 ? "timestamp_ntz" : "timestamp";
      return unit === "microsecond" ? { kind } : `${unit} ${kind}`;
    }
    case "Duration": {
      const unit = TIME_UNITS[enumValue(MILLISECOND)];
      if (unit !== "microsecond") return `${unit} duration`;
      return { kind: "day_time_interval", from: "day", to: "second" };
    }
    case "Interval": {
      const unit = INTERVAL_UNITS[enumValue()];
      if (unit === "year-month") return { kind: "year_month_interval", from: "year", to: "month" };
      return unit === "month-day-nano" ? { kind: "calendar_interval" } : `Arrow ${unit} interval`;
    }
    default:
      return `Arrow ${name}`;
  }
}

function readDecimalType(flatbuffer: Flatbuffer, table: number): DataType | string {
  const precision = flatbuffer.scalar(table, 0, 4);
  const scale = flatbuffer.scalar(table, 1, 4);
  const bits = flatbuffer.scalar(table, 2, 4, 128);
  if (bits !== 128) return `Arrow Decimal${bits}`;
  if (precision < 0 || precision > MAX_DECIMAL_PRECISION || scale > precision) {
    throw protocolError(`its schema has a decimal(${precision},${scale})`);
  }
  // Only spark.sql.legacy.allowNegativeScaleOfDecimal gives these.
  return scale < 0 ? `decimal(${precision},${scale})` : { kind: "decimal", precision, scale };
}
