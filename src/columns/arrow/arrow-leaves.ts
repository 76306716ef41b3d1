import * as arrow from "apache-arrow";
import type { DataType } from "../../types/data-type.js";
import { timestampOf } from "../../types/timestamp.js";
import { unsupportedType } from "../../types/unsupported-type.js";
import { bufferOf, viewAs } from "../bytes.js";
import { NANOS_PER_SECOND, SECONDS_PER_DAY } from "../calendar.js";
import { formatDecimal } from "../read/decimals.js";
import { formatDate, formatDateTime, formatTime } from "../read/iso-text.js";
import { decodeUtf8 } from "../read/strings.js";
import { Misfit } from "../value-mismatch.js";
import { offsetsOfData, typeNameOf, valueBytesOf } from "./data-parts.js";

type Reader = (row: number) => unknown;

/** By Arrow's TimeUnit. */
const NANOS_PER_UNIT = [1_000_000_000n, 1_000_000n, 1000n, 1n];
const SECOND = BigInt(NANOS_PER_SECOND);
const TOO_FINE = "Spark keeps only microseconds: round the nanoseconds away first.";

/** These read as strings, numbers and Dates, which other types would take, losing their meaning. */
const KINDS_FOR: Partial<Record<arrow.Type, DataType["kind"][]>> = {
  [arrow.Type.Decimal]: ["decimal"],
  [arrow.Type.Date]: ["date"],
  [arrow.Type.Time]: ["time"],
  [arrow.Type.Timestamp]: ["timestamp", "timestamp_ntz", "date", "variant"],
  [arrow.Type.Duration]: ["day_time_interval"],
  [arrow.Type.Interval]: ["year_month_interval", "calendar_interval"],
};

/** Reads the rows that are not null of Arrow data with no children. */
export function leafReader(wanted: DataType, data: arrow.Data): Reader {
  const read = exactReader(wanted, data);
  if (KINDS_FOR[data.typeId]?.includes(wanted.kind) ?? true) return read;
  const remedy = `It is an Arrow ${typeNameOf(data)}: build a vector of the declared type.`;
  return (row) => new Misfit(read(row), remedy);
}

function exactReader(wanted: DataType, data: arrow.Data): Reader {
  const { DataType: is } = arrow;
  const type = data.type;
  const integers = data.values as ArrayLike<number | bigint>;
  const nanosAt = (unit: arrow.TimeUnit, row: number): bigint =>
    BigInt(integers[row]) * NANOS_PER_UNIT[unit];

  if (is.isInt(type)) return (row) => exactly(wanted, integers[row]);
  if (is.isUtf8(type) || is.isLargeUtf8(type)) return stringReader(data);
  if (is.isDecimal(type)) return decimalReader(type, data);
  if (is.isInterval(type)) return intervalReader(type, data);
  if (is.isTime(type)) return (row) => toTime(nanosAt(type.unit, row));
  if (is.isDuration(type)) return (row) => toMicros(nanosAt(type.unit, row));
  if (is.isTimestamp(type)) {
    const isLocal = wanted.kind === "timestamp_ntz" && !type.timezone;
    return (row) => toTimestamp(nanosAt(type.unit, row), isLocal);
  }
  if (is.isDate(type)) {
    if (type.unit === arrow.DateUnit.DAY) return (row) => formatDate(Number(integers[row]));
    return (row) => new Date(Number(integers[row]));
  }
  if (is.isUnion(type)) throw unsupportedType(`Arrow ${typeNameOf(data)}`);

  // For floats, booleans, binaries and views, apache-arrow's getter is exact.
  const { offset, length, buffers, variadicBuffers } = data;
  const own = new arrow.Data(type, offset, length, 0, buffers, [], undefined, variadicBuffers);
  const vector = new arrow.Vector([own]);
  return (row) => exactly(wanted, vector.get(row));
}

/** A number of another type is taken only if the wanted type holds the very same value. */
function exactly(wanted: DataType, value: unknown): unknown {
  if (typeof value !== "number" && typeof value !== "bigint") return value;
  if (wanted.kind === "bigint" && Number.isInteger(value)) return BigInt(value);
  if (wanted.kind !== "float" && wanted.kind !== "double") return value;
  const number = wanted.kind === "float" ? Math.fround(Number(value)) : Number(value);
  const isExact = typeof value === "bigint" ? BigInt(number) === value : Object.is(number, value);
  return isExact ? number : new Misfit(value, "It would be rounded: build a vector of that type.");
}

function stringReader(data: arrow.Data): Reader {
  const offsets = offsetsOfData(data);
  const bytes = bufferOf(valueBytesOf(data));
  return (row) => decodeUtf8(bytes, offsets[row], offsets[row + 1]);
}

function decimalReader({ bitWidth, scale }: arrow.Decimal, data: arrow.Data): Reader {
  const words = viewAs(Uint32Array, valueBytesOf(data));
  const stride = bitWidth / 32;
  return (row) => {
    const bits = words
      .subarray(row * stride, (row + 1) * stride)
      .reduceRight((high, word) => (high << 32n) | BigInt(word), 0n);
    const unscaled = BigInt.asIntN(bitWidth, bits);
    return scale < 0 ? `${unscaled}e${-scale}` : formatDecimal(unscaled, scale);
  };
}

function intervalReader({ unit }: arrow.Interval, data: arrow.Data): Reader {
  const words = viewAs(Int32Array, valueBytesOf(data));
  if (unit === arrow.IntervalUnit.YEAR_MONTH) return (row) => words[row];
  if (unit === arrow.IntervalUnit.DAY_TIME) {
    return (row) => ({ months: 0, days: words[2 * row], microseconds: words[2 * row + 1] * 1000 });
  }
  return (row) => {
    const nanos = (BigInt(words[4 * row + 3]) << 32n) | BigInt(words[4 * row + 2] >>> 0);
    if (nanos % 1000n !== 0n) return new Misfit(nanos, TOO_FINE);
    return { months: words[4 * row], days: words[4 * row + 1], microseconds: nanos / 1000n };
  };
}

function toMicros(nanos: bigint): unknown {
  return nanos % 1000n === 0n ? nanos / 1000n : new Misfit(nanos, TOO_FINE);
}

export function toTime(nanos: bigint): unknown {
  const seconds = Number(nanos / SECOND);
  if (nanos < 0n || seconds >= SECONDS_PER_DAY) return new Misfit(nanos, "Give a time of day.");
  return formatTime(seconds, Number(nanos % SECOND));
}

export function toTimestamp(epochNanos: bigint, isLocal: boolean): unknown {
  const fraction = ((epochNanos % SECOND) + SECOND) % SECOND;
  const [seconds, nanos] = [Number((epochNanos - fraction) / SECOND), Number(fraction)];
  if (nanos % 1000 !== 0) return new Misfit(formatDateTime(seconds, nanos), TOO_FINE);
  if (isLocal) return formatDateTime(seconds, nanos);
  return timestampOf(seconds * 1000 + Math.floor(nanos / 1_000_000), (nanos / 1000) % 1000);
}
