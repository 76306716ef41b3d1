import type { SchemaElement } from "hyparquet";
import { bufferOf } from "../../columns/bytes.js";
import { formatDecimal } from "../../columns/read/decimals.js";
import { formatDate } from "../../columns/read/iso-text.js";
import { toTime, toTimestamp } from "../../columns/arrow/arrow-leaves.js";
import { MAX_DECIMAL_PRECISION, type DataType } from "../../types/data-type.js";
import { unsupportedType } from "../../types/unsupported-type.js";
import { integerType } from "../integer-type.js";

/** A Spark type, and the way to its values from what hyparquet reads with no annotations. */
export interface ParquetColumn {
  readonly type: DataType;
  /** Never given null. */
  readonly convert: (stored: never) => unknown;
}

type Integer = number | bigint;

const NANOS_PER_UNIT = { MILLIS: 1_000_000n, MICROS: 1000n, NANOS: 1n };
const TEXT_ANNOTATIONS = ["STRING", "UTF8", "ENUM", "JSON"];
const unchanged = (stored: unknown): unknown => stored;

/** Newer writers give a logical type, and older ones only a converted type. */
export function parquetLeaf(element: SchemaElement): ParquetColumn {
  const { logical_type: logical, converted_type: converted, name } = element;
  const annotation = logical?.type ?? converted;
  if (annotation === undefined) return physicalLeaf(element);
  if (TEXT_ANNOTATIONS.includes(annotation)) {
    return { type: { kind: "string" }, convert: (bytes: Uint8Array) => bufferOf(bytes).toString() };
  }
  if (annotation === "DATE") return { type: { kind: "date" }, convert: formatDate };
  if (annotation === "DECIMAL")
    return decimalLeaf(logical?.type === "DECIMAL" ? logical : element, name);
  if (annotation === "NULL") return { type: { kind: "void" }, convert: unchanged };
  if (annotation === "UUID" || annotation === "BSON") return physicalLeaf(element);
  if (logical?.type === "INTEGER") return integerLeaf(logical.bitWidth, logical.isSigned);
  if (logical?.type === "TIME") return timeLeaf(logical.unit);
  if (logical?.type === "TIMESTAMP") return timestampLeaf(logical.unit, logical.isAdjustedToUTC);

  const [family, detail] = annotation.split("_");
  if (family === "INT" || family === "UINT") return integerLeaf(Number(detail), family === "INT");
  if (family === "TIME") return timeLeaf(detail as "MILLIS" | "MICROS");
  if (family === "TIMESTAMP") return timestampLeaf(detail as "MILLIS" | "MICROS", true);
  throw unsupportedType(`Parquet ${annotation}`, name);
}

function physicalLeaf({ type }: SchemaElement): ParquetColumn {
  // Spark's own default for timestamps. The reader's parser gives it as nanoseconds.
  if (type === "INT96") return timestampLeaf("NANOS", true);
  if (type === "INT32" || type === "INT64") return integerLeaf(type === "INT32" ? 32 : 64, true);
  const kinds = { BOOLEAN: "boolean", FLOAT: "float", DOUBLE: "double" } as const;
  const kind = type && type in kinds ? kinds[type as keyof typeof kinds] : "binary";
  return { type: { kind }, convert: unchanged };
}

function integerLeaf(bits: number, isSigned: boolean): ParquetColumn {
  const convert = isSigned ? unchanged : (stored: Integer) => BigInt.asUintN(bits, BigInt(stored));
  return { type: integerType(bits, isSigned), convert };
}

function decimalLeaf(
  { precision = 0, scale = 0 }: { precision?: number; scale?: number },
  name: string,
): ParquetColumn {
  if (precision > MAX_DECIMAL_PRECISION)
    throw unsupportedType(`decimal(${precision},${scale})`, name);
  const unscaled = (stored: Integer | Uint8Array): bigint =>
    stored instanceof Uint8Array
      ? BigInt.asIntN(8 * stored.length, BigInt(`0x0${bufferOf(stored).toString("hex")}`))
      : BigInt(stored);
  return {
    type: { kind: "decimal", precision, scale },
    convert: (stored: Integer | Uint8Array) => formatDecimal(unscaled(stored), scale),
  };
}

function timeLeaf(unit: keyof typeof NANOS_PER_UNIT): ParquetColumn {
  return {
    type: { kind: "time", precision: unit === "NANOS" ? 9 : 6 },
    convert: (stored: Integer) => toTime(BigInt(stored) * NANOS_PER_UNIT[unit]),
  };
}

function timestampLeaf(unit: keyof typeof NANOS_PER_UNIT, isUtc: boolean): ParquetColumn {
  return {
    type: { kind: isUtc ? "timestamp" : "timestamp_ntz" },
    convert: (stored: bigint) => toTimestamp(stored * NANOS_PER_UNIT[unit], !isUtc),
  };
}
