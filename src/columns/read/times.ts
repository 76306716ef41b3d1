import { protocolError } from "../../protocol/limits.js";
import { MAX_DATE_MILLIS, timestampOf, type Timestamp } from "../../types/timestamp.js";
import type { ColumnData } from "../batch.js";
import { viewAs } from "../bytes.js";
import { NANOS_PER_SECOND, SECONDS_PER_DAY } from "../calendar.js";
import { getInt64, getMicros } from "../int64.js";
import { formatDate, formatDateTime, formatTime } from "./iso-text.js";
import { readEach } from "./read-each.js";
import { unrepresentable } from "./unrepresentable.js";

/** Days since 1970. */
export function readDates(column: ColumnData): (string | null)[] {
  const days = viewAs(Int32Array, column.buffers[1]);
  return readEach(column, (row) => formatDate(days[row]));
}

/** Microseconds since 1970. */
export function readTimestamps(column: ColumnData): (Timestamp | null)[] {
  const words = viewAs(Int32Array, column.buffers[1]);
  return readEach(column, (row) => getTimestamp(words, row));
}

/** Microseconds since 1970 on a clock with no zone. */
export function readLocalTimestamps(column: ColumnData): (string | null)[] {
  const words = viewAs(Int32Array, column.buffers[1]);
  return readEach(column, (row) => getLocalTimestamp(words, row));
}

/** Nanoseconds since midnight. */
export function readTimes(column: ColumnData): (string | null)[] {
  const words = viewAs(Int32Array, column.buffers[1]);
  return readEach(column, (row) => {
    const nanos = getInt64(words, row);
    const second = Math.floor(nanos / NANOS_PER_SECOND);
    if (second < 0 || second >= SECONDS_PER_DAY) throw protocolError("a time is not within a day");
    return formatTime(second, nanos - second * NANOS_PER_SECOND);
  });
}

export function getTimestamp(words: Int32Array, index: number): Timestamp {
  const { seconds, micros } = getMicros(words, index);
  const millis = seconds * 1000 + Math.floor(micros / 1000);
  if (Math.abs(millis) <= MAX_DATE_MILLIS) return timestampOf(millis, micros % 1000);
  throw unrepresentable(
    `the timestamp ${getLocalTimestamp(words, index)}Z, which is beyond the range of a Date`,
    "Pass unix_micros of the column, which arrives as a bigint.",
  );
}

export function getLocalTimestamp(words: Int32Array, index: number): string {
  const { seconds, micros } = getMicros(words, index);
  return formatDateTime(seconds, micros * 1000);
}
