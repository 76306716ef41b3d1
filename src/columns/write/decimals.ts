import type { DecimalType } from "../../types/data-type.js";
import type { DecimalLike } from "../../types/ddl-types.js";
import type { ColumnData } from "../batch.js";
import { allocate } from "../bytes.js";
import { setInt64 } from "../int64.js";
import { ColumnBuilder } from "./column-builder.js";

const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/;
/** Any whole number of this many digits is a safe integer. */
const SAFE_DIGITS = 15;
const MINUS = 0x2d;
const ZERO = 0x30;

export function writeDecimals(type: DecimalType, values: ArrayLike<unknown>): ColumnData {
  const column = new ColumnBuilder(type, values.length);
  const words = allocate(Int32Array, 4 * values.length);
  const remedy =
    "Give a finite number, a bigint or a numeric string that rounds to at most " +
    `${type.precision - type.scale} digits before the point, or declare a wider decimal.`;
  column.writeEach(values, remedy, (value, row) => {
    const text = decimalText(value);
    const unscaled = parseShortDecimal(text, type) ?? parseDecimal(text, type);
    if (unscaled !== undefined) setUnscaled(words, row, unscaled);
    return unscaled !== undefined;
  });
  return column.fixedWidth(words);
}

/** A number counts as its shortest text, as in Spark's cast: 1.005 rounds up. */
function decimalText(value: unknown): string {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "bigint") return String(value);
  const decimal = value as Partial<DecimalLike>;
  return typeof decimal.toExponential === "function" ? decimal.toExponential() : "";
}

/** The usual case of `parseDecimal`, with no strings made: plain digits, and few enough to keep. */
function parseShortDecimal(text: string, { precision, scale }: DecimalType): number | undefined {
  const start = text.charCodeAt(0) === MINUS ? 1 : 0;
  const point = text.indexOf(".");
  const wholeEnd = point < 0 ? text.length : point;
  // With a place to spare, rounding up cannot overflow.
  const keptCount = wholeEnd - start + scale;
  if (wholeEnd === start || keptCount >= precision || keptCount > SAFE_DIGITS) return undefined;

  const keptEnd = wholeEnd + 1 + scale;
  let magnitude = 0;
  for (let at = start; at < Math.max(keptEnd, text.length); at++) {
    if (at === wholeEnd) continue;
    const digit = at < text.length ? text.charCodeAt(at) - ZERO : 0;
    if (digit < 0 || digit > 9) return undefined;
    if (at < keptEnd) magnitude = magnitude * 10 + digit;
    else if (at === keptEnd && digit >= 5) magnitude++;
  }
  return start === 0 ? magnitude : -magnitude;
}

/** The value in units of the last place, rounded half up, unless it is no number or too large. */
function parseDecimal(text: string, type: DecimalType): number | bigint | undefined {
  const parts = DECIMAL.exec(text);
  if (!parts) return undefined;
  const [, sign, whole, fraction = "", exponent = "0"] = parts;
  const digits = (whole + fraction).replace(/^0+/, "");
  const keptCount = digits.length - fraction.length + Number(exponent) + type.scale;
  if (digits === "" || keptCount < 0) return 0;
  if (keptCount > type.precision) return undefined;

  const kept = digits.slice(0, keptCount).padEnd(keptCount, "0");
  const roundsUp = digits.charAt(keptCount) >= "5";
  if (roundsUp && keptCount === type.precision && !/[^9]/.test(kept)) return undefined;
  const magnitude =
    keptCount <= SAFE_DIGITS ? Number(kept) + Number(roundsUp) : BigInt(kept) + BigInt(roundsUp);
  return sign === "-" ? -magnitude : magnitude;
}

/** Writes a 128-bit integer. */
export function setUnscaled(words: Int32Array, row: number, unscaled: number | bigint): void {
  const at = 4 * row;
  if (typeof unscaled === "number") {
    setInt64(words, 2 * row, unscaled);
    words[at + 2] = words[at + 3] = unscaled < 0 ? -1 : 0;
    return;
  }
  for (let word = 0, rest = unscaled; word < 4; word++, rest >>= 32n) {
    words[at + word] = Number(BigInt.asIntN(32, rest));
  }
}
