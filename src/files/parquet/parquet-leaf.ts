import type { SchemaElement } from "hyparquet";
import { bufferOf } from "../../columns/bytes.js";
import { formatDecimal } from "../../columns/read/decimals.js";
import { formatDate } from "../../columns/read/iso-text.js";
import { toTime, toTimestamp } from "../../columns/arrow/arrow-leaves.js";
import { Misfit } from "../../columns/value-mismatch.js";
import { MAX_DECIMAL_PRECISION, type DataType, type SpatialKind } from "../../types/data-type.js";
import { sridOfName } from "../../types/reference-systems.js";
import { spatialType } from "../../types/special-structs.js";
import { unsupportedType } from "../../types/unsupported-type.js";
import { integerType } from "../integer-type.js";
import { NANOS_PER_DAY } from "../rebase.js";
import type { ParquetColumn } from "./group.js";
import type { Rebase } from "./spark-footer.js";

type Integer = number | bigint;

const NANOS_PER_UNIT = { MILLIS: 1_000_000n, MICROS: 1000n, NANOS: 1n };
const JULIAN_DAY_OF_1970 = 2_440_588;
const TEXT_ANNOTATIONS = ["STRING", "UTF8", "ENUM", "JSON"];
const unchanged = (stored: unknown): unknown => stored;

/** The stored type that each of Spark's types hides in, where Parquet has no name for it. */
const STORED_AS: Partial<Record<DataType["kind"], DataType["kind"]>> = {
  year_month_interval: "int",
  day_time_interval: "bigint",
  time: "time",
};

/** `written` is the type that Spark wrote the leaf from, if it did. */
export function parquetLeaf(
  element: SchemaElement,
  rebase: Rebase,
  written: DataType | undefined,
): ParquetColumn {
  const leaf = annotatedLeaf(element, rebase);
  if (!written) return leaf;
  return written.kind === "void" || STORED_AS[written.kind] === leaf.type.kind
    ? { ...leaf, type: written }
    : leaf;
}

/** Newer writers give a logical type, and older ones only a converted type. */
function annotatedLeaf(element: SchemaElement, rebase: Rebase): ParquetColumn {
  const { logical_type: logical, converted_type: converted, name } = element;
  const annotation = logical?.type ?? converted;
  if (element.type === "INT96") return int96Leaf(rebase);
  if (annotation === undefined) return physicalLeaf(element);
  if (TEXT_ANNOTATIONS.includes(annotation)) {
    return { type: { kind: "string" }, convert: (bytes: Uint8Array) => bufferOf(bytes).toString() };
  }
  if (annotation === "DATE")
    return { type: { kind: "date" }, convert: (day: number) => formatDate(rebase.day(day)) };
  if (annotation === "DECIMAL")
    return decimalLeaf(logical?.type === "DECIMAL" ? logical : element, name);
  if (annotation === "NULL") return { type: { kind: "void" }, convert: unchanged };
  if (annotation === "UUID" || annotation === "BSON") return physicalLeaf(element);
  if (logical?.type === "GEOMETRY") return spatialLeaf("geometry", logical.crs, name);
  if (logical?.type === "GEOGRAPHY") return spatialLeaf("geography", logical.crs, name);
  if (logical?.type === "INTEGER") return integerLeaf(logical.bitWidth, logical.isSigned);
  if (logical?.type === "TIME") return timeLeaf(logical.unit);
  if (logical?.type === "TIMESTAMP") {
    return timestampLeaf(logical.unit, logical.isAdjustedToUTC ? rebase.timestamp : undefined);
  }

  const [family, detail] = annotation.split("_");
  if (family === "INT" || family === "UINT") return integerLeaf(Number(detail), family === "INT");
  if (family === "TIME") return timeLeaf(detail as "MILLIS" | "MICROS");
  if (family === "TIMESTAMP") return timestampLeaf(detail as "MILLIS" | "MICROS", rebase.timestamp);
  throw unsupportedType(`Parquet ${annotation}`, name);
}

function physicalLeaf({ type }: SchemaElement): ParquetColumn {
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

/** The file has only the shapes, and names one reference system for them all. */
function spatialLeaf(kind: SpatialKind, system: string | undefined, name: string): ParquetColumn {
  const srid = sridOfName(system ?? "OGC:CRS84");
  if (srid === undefined) throw unsupportedType(`${kind} whose reference system has no SRID`, name);
  return { type: spatialType(kind, srid), convert: (wkb: Uint8Array) => ({ srid, wkb }) };
}

function timeLeaf(unit: keyof typeof NANOS_PER_UNIT): ParquetColumn {
  return {
    type: { kind: "time", precision: unit === "NANOS" ? 9 : 6 },
    convert: (stored: Integer) => toTime(BigInt(stored) * NANOS_PER_UNIT[unit]),
  };
}

/**
 * Spark's own default for timestamps: nanoseconds into the day, and then the Julian day's number.
 */
function int96Leaf(rebase: Rebase): ParquetColumn {
  const { type, convert } = timestampLeaf("NANOS", rebase.int96);
  const nanosOf = (bytes: Buffer): bigint =>
    BigInt(bytes.readInt32LE(8) - JULIAN_DAY_OF_1970) * NANOS_PER_DAY + bytes.readBigInt64LE();
  return { type, convert: (stored: Uint8Array) => convert(nanosOf(bufferOf(stored)) as never) };
}

/** A timestamp with no zone is never rebased. */
function timestampLeaf(
  unit: keyof typeof NANOS_PER_UNIT,
  rebase: Rebase["timestamp"] | undefined,
): ParquetColumn {
  return {
    type: { kind: rebase ? "timestamp" : "timestamp_ntz" },
    convert(stored: bigint) {
      const nanos = stored * NANOS_PER_UNIT[unit];
      const rebased = rebase?.(nanos) ?? nanos;
      return rebased instanceof Misfit ? rebased : toTimestamp(rebased, !rebase);
    },
  };
}
