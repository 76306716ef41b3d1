import { Misfit } from "../../columns/value-mismatch.js";
import type { DataType } from "../../types/data-type.js";
import { digitsOf, fitsDouble, NOT_FINITE, PLAIN_NUMBER, WHOLE_NUMBER } from "./number-type.js";
import { parseInterval } from "./parse-interval.js";
import { parseTimestamp } from "./parse-timestamp.js";

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const BASE64 = /^[A-Za-z0-9+/]*={0,2}$/;
/** Binary as Spark 4 writes it in CSV. */
const SPARK_HEX = /^\[(?:[\dA-F]{2}(?: [\dA-F]{2})*)?\]$/;
const NUMERIC_KINDS = new Set([
  "tinyint",
  "smallint",
  "int",
  "bigint",
  "float",
  "double",
  "decimal",
]);

export function isNumericType({ kind }: DataType): boolean {
  return NUMERIC_KINDS.has(kind);
}

export function isTextType({ kind }: DataType): boolean {
  return kind === "string" || kind === "char" || kind === "varchar";
}

/**
 * Text as a value of a type that is not nested, or as a `Misfit`. A type that was only inferred
 * takes no text that it would change: nobody asked for 007 to become 7, or to be rounded.
 */
export function parseText(text: string, type: DataType, isInferred: boolean): unknown {
  if (isTextType(type)) return text;
  const word = text.trim();
  if (isInferred && isNumericType(type) && NUMBER.test(word) && !isKeptWhole(word, type)) {
    return new Misfit(text, "It would not be kept as it is written.");
  }
  switch (type.kind) {
    case "boolean":
      return /^(?:true|false)$/i.test(word)
        ? word.toLowerCase() === "true"
        : new Misfit(text, "Write true or false.");
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
      return parseWhole(word) ?? new Misfit(text, "Write a whole number.");
    case "year_month_interval":
    case "day_time_interval":
      return (
        parseWhole(word) ??
        parseInterval(word, type) ??
        new Misfit(text, "Write it as Spark does, like INTERVAL '3' DAY, or as a whole number.")
      );
    case "float":
    case "double":
      return Number.isFinite(NUMBER.test(word) && Number(word)) || NOT_FINITE.test(word)
        ? Number(word.replace(/inf.*/i, "Infinity"))
        : new Misfit(text, "Write a number.");
    case "timestamp":
      return parseTimestamp(word) ?? new Misfit(text, "Write it like 2020-01-31T12:30:00Z.");
    case "binary":
      if (SPARK_HEX.test(word)) return Buffer.from(word.replace(/\W/g, ""), "hex");
      return BASE64.test(word) ? Buffer.from(word, "base64") : new Misfit(text, "Write base64.");
    default:
      // Decimals, dates and times are text in JavaScript too, and their writers judge them.
      return word;
  }
}

function parseWhole(word: string): bigint | undefined {
  const digits = WHOLE_NUMBER.exec(word)?.[1];
  return digits === undefined ? undefined : BigInt(digits);
}

function isKeptWhole(number: string, type: DataType): boolean {
  if (!PLAIN_NUMBER.test(number)) return false;
  if (type.kind !== "decimal") return type.kind !== "double" || fitsDouble(number);
  const { digits, point } = digitsOf(number);
  return digits.length - point <= type.scale;
}
