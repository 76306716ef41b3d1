import { MAX_DECIMAL_PRECISION } from "../../types/data-type.js";
import { bytesOf } from "../bytes.js";
import { fitsInt64 } from "../int64.js";
import { Basic, MAX_SHORT_STRING_BYTES, Primitive } from "../variant-format.js";
import { setUnscaled } from "./decimals.js";
import { setTimestamp } from "./times.js";

/** Gives undefined for a value that is no primitive of a variant's. */
export function encodeVariantPrimitive(value: unknown): Uint8Array | undefined {
  if (value == null) return primitive(Primitive.null);
  if (typeof value === "boolean") return primitive(value ? Primitive.true : Primitive.false);
  if (typeof value === "number") return encodeNumber(value);
  if (typeof value === "bigint") return encodeInteger(value);
  if (typeof value === "string") return encodeString(Buffer.from(value));
  if (value instanceof Uint8Array) return sized(Primitive.binary, value);
  if (value instanceof Date) {
    const words = new Int32Array(2);
    if (setTimestamp(words, 0, value)) return primitive(Primitive.timestamp, words);
  }
  return undefined;
}

/** As Spark's parse_json reads the number's text: plain digits are an integer or a decimal. */
function encodeNumber(value: number): Uint8Array | undefined {
  if (Number.isSafeInteger(value) && !Object.is(value, -0)) return encodeInteger(BigInt(value));
  const plain = /^(-?\d+)\.(\d+)$/.exec(String(value));
  if (plain) return encodeDecimal(BigInt(plain[1] + plain[2]), plain[2].length);
  return primitive(Primitive.double, Float64Array.of(value));
}

function encodeInteger(value: bigint): Uint8Array | undefined {
  if (!fitsInt64(value)) return encodeDecimal(value, 0);
  const fits = (bits: number): boolean => BigInt.asIntN(bits, value) === value;
  if (fits(8)) return primitive(Primitive.int8, Int8Array.of(Number(value)));
  if (fits(16)) return primitive(Primitive.int16, Int16Array.of(Number(value)));
  if (fits(32)) return primitive(Primitive.int32, Int32Array.of(Number(value)));
  return primitive(Primitive.int64, BigInt64Array.of(value));
}

function encodeDecimal(unscaled: bigint, scale: number): Uint8Array | undefined {
  const digits = Math.max(scale, String(unscaled < 0 ? -unscaled : unscaled).length);
  if (digits > MAX_DECIMAL_PRECISION) return undefined;
  const words = new Int32Array(4);
  setUnscaled(words, 0, unscaled);
  const scaleByte = Uint8Array.of(scale);
  if (digits <= 9) return primitive(Primitive.decimal4, scaleByte, words.subarray(0, 1));
  if (digits <= 18) return primitive(Primitive.decimal8, scaleByte, words.subarray(0, 2));
  return primitive(Primitive.decimal16, scaleByte, words);
}

function encodeString(bytes: Uint8Array): Uint8Array {
  if (bytes.length > MAX_SHORT_STRING_BYTES) return sized(Primitive.string, bytes);
  return Buffer.concat([Uint8Array.of(Basic.shortString | (bytes.length << 2)), bytes]);
}

function sized(header: number, bytes: Uint8Array): Uint8Array {
  return primitive(header, Uint32Array.of(bytes.length), bytes);
}

function primitive(header: number, ...parts: ArrayBufferView[]): Uint8Array {
  return Buffer.concat([Uint8Array.of(Basic.primitive | (header << 2)), ...parts.map(bytesOf)]);
}
