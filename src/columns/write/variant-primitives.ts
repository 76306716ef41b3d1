import { MAX_DECIMAL_PRECISION } from "../../types/data-type.js";
import { fitsInt64 } from "../int64.js";
import { Basic, MAX_SHORT_STRING_BYTES, Primitive } from "../variant-format.js";
import { setUnscaled } from "./decimals.js";
import { setTimestamp } from "./times.js";
import { isDate } from "./shapes.js";

/** Reused, since a new typed array costs more than all the rest. */
const words = new Int32Array(4);
const doubles = new Float64Array(words.buffer);
const wordBytes = new Uint8Array(words.buffer);

/** Gives undefined for a value that is no primitive of a variant's. */
export function encodeVariantPrimitive(value: unknown): Uint8Array | undefined {
  if (value == null) return primitive(Primitive.null, 0);
  if (typeof value === "boolean") return primitive(value ? Primitive.true : Primitive.false, 0);
  if (typeof value === "number") return encodeNumber(value);
  if (typeof value === "bigint") return encodeInteger(value);
  if (typeof value === "string") return encodeString(Buffer.from(value));
  if (value instanceof Uint8Array) return sized(Primitive.binary, value);
  const isTimestamp = isDate(value) && setTimestamp(words, 0, value);
  return isTimestamp ? primitive(Primitive.timestamp, 8) : undefined;
}

/** As Spark's parse_json reads the number's text: plain digits are an integer or a decimal. */
function encodeNumber(value: number): Uint8Array | undefined {
  if (Number.isSafeInteger(value) && !Object.is(value, -0)) return encodeInteger(value);
  const plain = /^(-?\d+)\.(\d+)$/.exec(String(value));
  if (plain) return encodeDecimal(BigInt(plain[1] + plain[2]), plain[2].length);
  doubles[0] = value;
  return primitive(Primitive.double, 8);
}

function encodeInteger(value: number | bigint): Uint8Array | undefined {
  if (typeof value === "bigint" && !fitsInt64(value)) return encodeDecimal(value, 0);
  setUnscaled(words, 0, value);
  const fits = (bits: number): boolean => value >= -(2 ** (bits - 1)) && value < 2 ** (bits - 1);
  if (fits(8)) return primitive(Primitive.int8, 1);
  if (fits(16)) return primitive(Primitive.int16, 2);
  return fits(32) ? primitive(Primitive.int32, 4) : primitive(Primitive.int64, 8);
}

function encodeDecimal(unscaled: bigint, scale: number): Uint8Array | undefined {
  const digits = Math.max(scale, String(unscaled < 0 ? -unscaled : unscaled).length);
  if (digits > MAX_DECIMAL_PRECISION) return undefined;
  setUnscaled(words, 0, unscaled);
  if (digits <= 9) return primitive(Primitive.decimal4, 4, scale);
  if (digits <= 18) return primitive(Primitive.decimal8, 8, scale);
  return primitive(Primitive.decimal16, 16, scale);
}

function encodeString(bytes: Uint8Array): Uint8Array {
  if (bytes.length > MAX_SHORT_STRING_BYTES) return sized(Primitive.string, bytes);
  return Buffer.concat([Uint8Array.of(Basic.shortString | (bytes.length << 2)), bytes]);
}

function sized(header: number, bytes: Uint8Array): Uint8Array {
  words[0] = bytes.length;
  return Buffer.concat([primitive(header, 4), bytes]);
}

/** The header, a decimal's scale, and then the first `size` bytes of `words`. */
function primitive(header: number, size: number, scale?: number): Uint8Array {
  const start = scale === undefined ? 1 : 2;
  const bytes = Buffer.allocUnsafe(start + size);
  bytes[0] = Basic.primitive | (header << 2);
  if (scale !== undefined) bytes[1] = scale;
  for (let index = 0; index < size; index++) bytes[start + index] = wordBytes[index];
  return bytes;
}
