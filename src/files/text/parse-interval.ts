import type { DayTimeIntervalType, YearMonthIntervalType } from "../../types/data-type.js";

const INTERVAL = /^INTERVAL '(-?)(\d[-\d :]*?)(?:\.(\d{1,6}))?' (\w+)(?: TO (\w+))?$/i;

/** The months or microseconds in each unit, from the largest unit down. */
const UNITS: Record<string, Record<string, bigint>> = {
  year_month_interval: { year: 12n, month: 1n },
  day_time_interval: {
    day: 86_400_000_000n,
    hour: 3_600_000_000n,
    minute: 60_000_000n,
    second: 1_000_000n,
  },
};

/**
 * The months or microseconds in an interval as Spark writes one: `INTERVAL '1-2' YEAR TO MONTH`.
 */
export function parseInterval(
  text: string,
  { kind }: YearMonthIntervalType | DayTimeIntervalType,
): bigint | undefined {
  const match = INTERVAL.exec(text);
  if (!match) return undefined;
  const [, sign, digits, fraction = "", from, to = from] = match;
  const names = Object.keys(UNITS[kind]);
  const [first, last] = [from, to].map((unit) => names.indexOf(unit.toLowerCase()));
  const counts = digits.split(/[- :]/);
  if (first < 0 || counts.length !== last - first + 1 || counts.includes("")) return undefined;
  if (fraction && names[last] !== "second") return undefined;
  const size = counts.reduce(
    (sum, count, at) => sum + BigInt(count) * UNITS[kind][names[first + at]],
    BigInt(fraction.padEnd(6, "0")),
  );
  return sign ? -size : size;
}
