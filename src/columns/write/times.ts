import { MAX_TIME_PRECISION, type DataType, type TimeType } from "../../types/data-type.js";
import { microsPastMilli } from "../../types/timestamp.js";
import type { ColumnData } from "../batch.js";
import { allocate } from "../bytes.js";
import { NANOS_PER_SECOND, SECONDS_PER_DAY } from "../calendar.js";
import { setInt64, setMicros } from "../int64.js";
import { ColumnBuilder } from "./column-builder.js";
import { parseDate, parseDateTime, parseTime } from "./iso-text.js";
import { isDate } from "./shapes.js";

export function writeDates(type: DataType, values: ArrayLike<unknown>): ColumnData {
  const column = new ColumnBuilder(type, values.length);
  const days = allocate(Int32Array, values.length);
  const remedy = 'Give a string like "2020-01-31", or a Date at midnight UTC.';
  column.writeEach(values, remedy, (value, row) => {
    const day = epochDayOf(value);
    // Storing cuts and wraps, so a day fits if it comes back the same.
    days[row] = day ?? 0;
    return days[row] === day;
  });
  return column.fixedWidth(days);
}

export function writeTimestamps(type: DataType, values: ArrayLike<unknown>): ColumnData {
  const column = new ColumnBuilder(type, values.length);
  const words = allocate(Int32Array, 2 * values.length);
  column.writeEach(
    values,
    "Give a valid Date.",
    (value, row) => isDate(value) && setTimestamp(words, row, value),
  );
  return column.fixedWidth(words);
}

export function writeLocalTimestamps(type: DataType, values: ArrayLike<unknown>): ColumnData {
  const column = new ColumnBuilder(type, values.length);
  const words = allocate(Int32Array, 2 * values.length);
  const remedy = 'Give a string like "2020-01-31T12:30:00.123456", with no zone.';
  column.writeEach(values, remedy, (value, row) => {
    const moment = typeof value === "string" ? parseDateTime(value) : undefined;
    if (moment === undefined || moment.nanos % 1000 !== 0) return false;
    return setMicros(words, row, moment.seconds, moment.nanos / 1000);
  });
  return column.fixedWidth(words);
}

export function writeTimes(type: TimeType, values: ArrayLike<unknown>): ColumnData {
  const column = new ColumnBuilder(type, values.length);
  const words = allocate(Int32Array, 2 * values.length);
  const step = 10 ** (MAX_TIME_PRECISION - type.precision);
  const remedy = `Give a string like "12:30:00", with at most ${type.precision} decimal places.`;
  column.writeEach(values, remedy, (value, row) => {
    const time = typeof value === "string" ? parseTime(value) : undefined;
    if (time === undefined || time.nanos % step !== 0) return false;
    setInt64(words, row, time.seconds * NANOS_PER_SECOND + time.nanos);
    return true;
  });
  return column.fixedWidth(words);
}

/** Gives false for an invalid Date. */
export function setTimestamp(words: Int32Array, index: number, date: Date): boolean {
  const millis = date.getTime();
  if (Number.isNaN(millis)) return false;
  const seconds = Math.floor(millis / 1000);
  return setMicros(words, index, seconds, (millis - seconds * 1000) * 1000 + microsPastMilli(date));
}

function epochDayOf(value: unknown): number | undefined {
  if (typeof value === "string") return parseDate(value);
  if (!isDate(value)) return undefined;
  const day = value.getTime() / (SECONDS_PER_DAY * 1000);
  return Number.isInteger(day) && microsPastMilli(value) === 0 ? day : undefined;
}
