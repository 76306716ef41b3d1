import { fromEpochDay, SECONDS_PER_DAY } from "../calendar.js";

const TWO_DIGITS = Array.from({ length: 100 }, (_, value) => String(value).padStart(2, "0"));

/** A year outside 0000 to 9999 has a sign and at least six digits, as in `Date.toISOString`. */
export function formatDate(epochDay: number): string {
  const { year, month, day } = fromEpochDay(epochDay);
  const yearText =
    year >= 0 && year <= 9999
      ? TWO_DIGITS[Math.floor(year / 100)] + TWO_DIGITS[year % 100]
      : (year < 0 ? "-" : "+") + String(Math.abs(year)).padStart(6, "0");
  return `${yearText}-${TWO_DIGITS[month]}-${TWO_DIGITS[day]}`;
}

/** The fraction has no trailing zeros, as in Spark's cast to string. */
export function formatTime(secondOfDay: number, nanos: number): string {
  const minutes = Math.floor(secondOfDay / 60);
  const hour = TWO_DIGITS[Math.floor(minutes / 60)];
  const whole = `${hour}:${TWO_DIGITS[minutes % 60]}:${TWO_DIGITS[secondOfDay % 60]}`;
  if (nanos === 0) return whole;
  let fraction = nanos;
  let digits = 9;
  for (; fraction % 10 === 0; digits--) fraction /= 10;
  return `${whole}.${String(fraction).padStart(digits, "0")}`;
}

export function formatDateTime(epochSecond: number, nanos: number): string {
  const epochDay = Math.floor(epochSecond / SECONDS_PER_DAY);
  return `${formatDate(epochDay)}T${formatTime(epochSecond - epochDay * SECONDS_PER_DAY, nanos)}`;
}
