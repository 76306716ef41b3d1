import { unsupportedType } from "../../types/unsupported-type.js";
import { Primitive } from "../variant-format.js";
import { formatDecimal, getUnscaled } from "./decimals.js";
import { formatDate } from "./iso-text.js";
import { decodeUtf8 } from "./strings.js";
import { getLocalTimestamp, getTimestamp } from "./times.js";
import { unrepresentable } from "./unrepresentable.js";

/** Gives `size` bytes of a primitive, from `skip` bytes past its header. */
type Take = (size: number, skip?: number) => Buffer;

export function readVariantPrimitive(header: number, take: Take): unknown {
  switch (header) {
    case Primitive.null:
      return null;
    case Primitive.true:
      return true;
    case Primitive.false:
      return false;
    case Primitive.int8:
      return take(1).readInt8();
    case Primitive.int16:
      return take(2).readInt16LE();
    case Primitive.int32:
      return take(4).readInt32LE();
    case Primitive.int64:
      return exactInteger(take(8).readBigInt64LE());
    case Primitive.float:
      return take(4).readFloatLE();
    case Primitive.double:
      return take(8).readDoubleLE();
    case Primitive.decimal4:
      return exactNumber(take(4, 1).readInt32LE(), take(1)[0]);
    case Primitive.decimal8:
      return exactNumber(take(8, 1).readBigInt64LE(), take(1)[0]);
    case Primitive.decimal16:
      return exactNumber(getUnscaled(toWords(take(16, 1)), 0), take(1)[0]);
    case Primitive.date:
      return formatDate(take(4).readInt32LE());
    case Primitive.timestamp:
      return getTimestamp(toWords(take(8)), 0);
    case Primitive.timestampNtz:
      return getLocalTimestamp(toWords(take(8)), 0);
    case Primitive.binary:
      return new Uint8Array(takeSized(take));
    case Primitive.string: {
      const bytes = takeSized(take);
      return decodeUtf8(bytes, 0, bytes.length);
    }
    case Primitive.uuid:
      return take(16)
        .toString("hex")
        .replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
    default:
      throw unsupportedType(`variant primitive number ${header}`);
  }
}

function takeSized(take: Take): Buffer {
  return take(take(4).readUInt32LE(), 4);
}

/** A copy, since nothing in a variant is aligned. */
function toWords(bytes: Buffer): Int32Array {
  return new Int32Array(new Uint8Array(bytes).buffer);
}

export function exactInteger(integer: bigint): number | bigint {
  const number = Number(integer);
  return Number.isSafeInteger(number) ? number : integer;
}

/** A decimal with a fraction is a number if that number prints with the same digits. */
export function exactNumber(unscaled: number | bigint, scale: number): number | bigint {
  const text = formatDecimal(unscaled, scale);
  // Any 15 digits survive.
  if (text.length <= 15) return Number(text);
  const [whole, fraction = ""] = text.split(".");
  if (!/[1-9]/.test(fraction)) return exactInteger(BigInt(whole));
  const number = Number(text);
  if (significantDigits(number.toExponential()) === significantDigits(text)) return number;
  throw unrepresentable(
    `a variant that holds ${text}, which has more digits than a number keeps`,
    "Pass to_json of the column, or take that part out as a decimal with variant_get.",
  );
}

function significantDigits(text: string): string {
  return text.replace(/e.*|[-.]/g, "").replace(/^0+|0+$/g, "");
}
