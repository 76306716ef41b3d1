import {
  DAY_TIME_UNITS,
  DEFAULT_TIME_PRECISION,
  MAX_DECIMAL_PRECISION,
  MAX_TIME_PRECISION,
  YEAR_MONTH_UNITS,
  type DataType,
  type SimpleKind,
  type TextType,
} from "./data-type.js";
import type { DdlScanner } from "./ddl-scanner.js";
import { ANY_SRID, spatialType, VECTOR } from "./special-structs.js";
import { unsupportedType } from "./unsupported-type.js";

/** The types that are one word with no parameters, by each of their names. */
export const SIMPLE_TYPE_NAMES = {
  void: "void",
  boolean: "boolean",
  tinyint: "tinyint",
  byte: "tinyint",
  smallint: "smallint",
  short: "smallint",
  int: "int",
  integer: "int",
  bigint: "bigint",
  long: "bigint",
  float: "float",
  real: "float",
  double: "double",
  binary: "binary",
  date: "date",
  variant: "variant",
} as const satisfies Record<string, SimpleKind>;

const MAX_INT = 2 ** 31 - 1;

/** Parses the rest of a type that starts with the lower-case `name`, if that names one. */
export function parsePrimitive(name: string, scanner: DdlScanner): DataType | undefined {
  if (Object.hasOwn(SIMPLE_TYPE_NAMES, name)) {
    return { kind: SIMPLE_TYPE_NAMES[name as keyof typeof SIMPLE_TYPE_NAMES] };
  }
  switch (name) {
    case "string":
      return withCollation({ kind: "string" }, scanner);
    case "char":
    case "character":
    case "varchar":
      return parseBoundedText(name === "varchar" ? name : "char", scanner);
    case "decimal":
    case "dec":
    case "numeric":
      return parseDecimal(scanner);
    case "timestamp":
    case "timestamp_ltz":
    case "timestamp_ntz":
      return parseTimestamp(name, scanner);
    case "time":
      return parseTime(scanner);
    case "interval":
      return parseInterval(scanner);
    case "geometry":
    case "geography":
      return spatialType(name, parseSrid(scanner));
    case "vector":
      return VECTOR;
    default:
      return undefined;
  }
}

function parseSrid(scanner: DdlScanner): number {
  if (!scanner.take("(")) return ANY_SRID;
  const srid = scanner.takeKeyword("any") ? ANY_SRID : parseInteger(scanner, "SRID", MAX_INT);
  scanner.expect(")");
  return srid;
}

function parseBoundedText(kind: "char" | "varchar", scanner: DdlScanner): DataType {
  if (!scanner.take("(")) {
    throw scanner.error(`Expected the length of ${kind}`, `Write ${kind}(10), or use string.`);
  }
  const length = parseInteger(scanner, "length", MAX_INT);
  scanner.expect(")");
  return withCollation({ kind, length }, scanner);
}

function withCollation(type: TextType, scanner: DdlScanner): TextType {
  if (!scanner.takeKeyword("collate")) return type;
  // The name may be qualified, as in system.builtin.unicode. Spark judges whether it exists.
  let name: string | undefined;
  do name = scanner.takeWord() ?? scanner.takeBackticked();
  while (name !== undefined && scanner.take("."));
  if (name === undefined) throw scanner.error("Expected a collation", "Name one, like UTF8_LCASE.");
  const collation = name.toUpperCase();
  return collation === "UTF8_BINARY" ? type : { ...type, collation };
}

function parseDecimal(scanner: DdlScanner): DataType {
  if (!scanner.take("(")) return { kind: "decimal", precision: 10, scale: 0 };
  const precision = parseInteger(scanner, "precision", MAX_DECIMAL_PRECISION);
  const scale = scanner.take(",") ? parseInteger(scanner, "scale", precision) : 0;
  scanner.expect(")");
  return { kind: "decimal", precision, scale };
}

function parseTimestamp(name: string, scanner: DdlScanner): DataType {
  const precision = parseSecondsPrecision(scanner);
  if (precision !== DEFAULT_TIME_PRECISION) throw unsupportedType(`${name}(${precision})`);
  const zone = name === "timestamp" ? scanner.takeKeyword("with", "without") : undefined;
  if (zone === "with") scanner.expectKeyword("local");
  if (zone) expectTimeZone(scanner);
  return { kind: name === "timestamp_ntz" || zone === "without" ? "timestamp_ntz" : "timestamp" };
}

function parseTime(scanner: DdlScanner): DataType {
  const precision = parseSecondsPrecision(scanner);
  if (scanner.takeKeyword("without")) expectTimeZone(scanner);
  return { kind: "time", precision };
}

function parseSecondsPrecision(scanner: DdlScanner): number {
  if (!scanner.take("(")) return DEFAULT_TIME_PRECISION;
  const precision = parseInteger(scanner, "precision", MAX_TIME_PRECISION);
  scanner.expect(")");
  return precision;
}

function expectTimeZone(scanner: DdlScanner): void {
  scanner.expectKeyword("time");
  scanner.expectKeyword("zone");
}

function parseInterval(scanner: DdlScanner): DataType {
  const yearMonth = parseUnits(scanner, YEAR_MONTH_UNITS);
  if (yearMonth) return { kind: "year_month_interval", ...yearMonth };
  const dayTime = parseUnits(scanner, DAY_TIME_UNITS);
  return dayTime ? { kind: "day_time_interval", ...dayTime } : { kind: "calendar_interval" };
}

function parseUnits<Unit extends string>(
  scanner: DdlScanner,
  units: readonly Unit[],
): { from: Unit; to: Unit } | undefined {
  const from = scanner.takeKeyword(...units);
  if (from === undefined) return undefined;
  const smaller = units.slice(units.indexOf(from) + 1);
  const hasEnd = smaller.length > 0 && scanner.takeKeyword("to");
  return { from, to: hasEnd ? scanner.expectKeyword(...smaller) : from };
}

function parseInteger(scanner: DdlScanner, what: string, max: number): number {
  const start = scanner.position;
  const digits = scanner.takeWord() ?? "";
  const value = /^\d+$/.test(digits) ? Number(digits) : NaN;
  if (value <= max) return value;
  throw scanner.error(`Invalid ${what}`, `Give a whole number from 0 to ${max}.`, start);
}
