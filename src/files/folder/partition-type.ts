import { parseDate, parseDateTime, parseTime } from "../../columns/write/iso-text.js";
import { MAX_DECIMAL_PRECISION, type DataType } from "../../types/data-type.js";
import { digitsOf } from "../text/number-type.js";
import { unescapeName } from "./list-parts.js";

const DECIMAL = /^[+-]?(?=\.?\d)\d*(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
const TIMESTAMP = /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d(?:\.\d)?$/;
const TIME = /^\d\d:\d\d:\d\d(?:\.\d{1,6})?$/;
const STRING: DataType = { kind: "string" };

/** The digits that Spark allows for, when it makes a decimal of each type. */
const INTEGER_DIGITS: Partial<Record<DataType["kind"], number>> = { int: 10, bigint: 20 };
const WIDER: Partial<Record<string, DataType>> = {
  "bigint int": { kind: "bigint" },
  "double int": { kind: "double" },
  "date timestamp": { kind: "timestamp" },
};

/**
 * The type that Spark infers for a partition column, from its folders' values that are not null.
 */
export function partitionType(escaped: readonly string[]): DataType {
  return escaped.length === 0 ? { kind: "void" } : escaped.map(typeOfValue).reduce(wider);
}

/** Java's parser also takes 1d, 2F and hexadecimal for doubles. Here those stay text. */
function typeOfValue(escaped: string): DataType {
  if (/^[+-]?\d+$/.test(escaped)) {
    const whole = BigInt(escaped);
    if (BigInt.asIntN(32, whole) === whole) return { kind: "int" };
    if (BigInt.asIntN(64, whole) === whole) return { kind: "bigint" };
  }
  const number = DECIMAL.exec(escaped);
  if (number) {
    const [, fraction = "", exponent = 0] = number;
    const precision = Math.max(1, digitsOf(escaped).point);
    const isWhole = fraction.length <= Number(exponent) && precision <= MAX_DECIMAL_PRECISION;
    return isWhole ? { kind: "decimal", precision, scale: 0 } : { kind: "double" };
  }
  if (/^(?:NaN|-?Infinity)$/.test(escaped)) return { kind: "double" };
  if (parseDate(escaped) !== undefined) return { kind: "date" };
  const text = unescapeName(escaped);
  if (TIMESTAMP.test(text) && parseDateTime(text)) return { kind: "timestamp" };
  return TIME.test(text) && parseTime(text) ? { kind: "time", precision: 6 } : STRING;
}

function wider(a: DataType, b: DataType): DataType {
  if (a.kind !== "decimal" && b.kind !== "decimal") {
    return a.kind === b.kind ? a : (WIDER[[a.kind, b.kind].sort().join(" ")] ?? STRING);
  }
  const digits = [a, b].map((type) =>
    type.kind === "decimal" ? type.precision : (INTEGER_DIGITS[type.kind] ?? NaN),
  );
  const precision = Math.max(...digits);
  return Number.isNaN(precision) ? STRING : { kind: "decimal", precision, scale: 0 };
}
