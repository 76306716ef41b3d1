import { SECONDS_PER_DAY, toEpochDay } from "../calendar.js";

const DATE = /^(?:\d{4}|[+-]\d{4,7})-\d\d-\d\d$/;
const TIME = /^\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?$/;
const ZERO = 0x30;

export interface Moment {
  readonly seconds: number;
  readonly nanos: number;
}

/** Days since 1970, or undefined for text that is no date, such as "2023-02-29". */
export function parseDate(text: string): number | undefined {
  if (!DATE.test(text)) return undefined;
  const year = Number(text.slice(0, -6));
  const month = twoDigits(text, text.length - 5);
  const day = twoDigits(text, text.length - 2);
  if (month < 1 || month > 12 || day < 1) return undefined;
  const epochDay = toEpochDay(year, month, day);
  return day <= 28 || epochDay < toEpochDay(year, month + 1, 1) ? epochDay : undefined;
}

/** The time since midnight. */
export function parseTime(text: string): Moment | undefined {
  if (!TIME.test(text)) return undefined;
  const hour = twoDigits(text, 0);
  const minute = twoDigits(text, 3);
  const second = text.length > 5 ? twoDigits(text, 6) : 0;
  if (hour > 23 || minute > 59 || second > 59) return undefined;
  const nanos = text.length > 8 ? Number(text.slice(9).padEnd(9, "0")) : 0;
  return { seconds: (hour * 60 + minute) * 60 + second, nanos };
}

/** The time since 1970. A "T" or a space comes between the date and the time. */
export function parseDateTime(text: string): Moment | undefined {
  const gap = text.search(/[T ]/);
  if (gap < 0) return undefined;
  const epochDay = parseDate(text.slice(0, gap));
  const time = parseTime(text.slice(gap + 1));
  if (epochDay === undefined || time === undefined) return undefined;
  return { seconds: epochDay * SECONDS_PER_DAY + time.seconds, nanos: time.nanos };
}

function twoDigits(text: string, at: number): number {
  return (text.charCodeAt(at) - ZERO) * 10 + text.charCodeAt(at + 1) - ZERO;
}
