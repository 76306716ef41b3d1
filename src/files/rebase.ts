// Spark 2, Spark's LEGACY mode and Spark's ORC count days as java.sql does: by the Julian calendar
// before 15 October 1582. Spark reads them back as the same year, month and day.
import { SECONDS_PER_DAY, toEpochDay } from "../columns/calendar.js";
import { Misfit } from "../columns/value-mismatch.js";
import { formatDate } from "../columns/read/iso-text.js";

const FIRST_GREGORIAN_DAY = toEpochDay(1582, 10, 15);
const DAYS_FROM_JULIAN_MARCH_0000_TO_1970 = 719_470;
const DAYS_PER_4_YEARS = 1461;
export const NANOS_PER_DAY = BigInt(SECONDS_PER_DAY) * 1_000_000_000n;
/** Before this, java.sql and java.time also give a region different offsets. */
const NANOS_AT_1900 = BigInt(toEpochDay(1900, 1, 1)) * NANOS_PER_DAY;

const UTC_NAME = /^(?:Etc\/)?(?:Z|UTC?|GMT0?|UCT|Universal|Zulu|Greenwich)$/;
const OFFSET_NAME = /^(Etc\/)?(?:UTC?|GMT)?([+-])(\d\d?)(?::?(\d\d))?$/;

export function rebaseDay(day: number): number {
  if (day >= FIRST_GREGORIAN_DAY) return day;
  const days = day + DAYS_FROM_JULIAN_MARCH_0000_TO_1970;
  const marchYear = Math.floor((4 * days + 3) / DAYS_PER_4_YEARS);
  // From 1 March, the two calendars' months are alike.
  return toEpochDay(marchYear, 3, 1) + days - Math.floor((marchYear * DAYS_PER_4_YEARS) / 4);
}

/** Gives a function from nanoseconds since 1970, as written in a time zone, to Spark's. */
export function timestampRebaser(zone: string): (nanos: bigint) => bigint | Misfit {
  const fixed = fixedOffsetOf(zone);
  // Spark asks java.util.TimeZone, which takes +05:30 for UTC, and knows only GMT+05:30.
  const offset = fixed && (zone.includes("GMT") ? fixed : 0);
  return (nanos) => {
    if (nanos >= NANOS_AT_1900) return nanos;
    const local = nanos + BigInt(offset ?? 0) * 1_000_000_000n;
    const day = Number((local - NANOS_PER_DAY + 1n) / NANOS_PER_DAY);
    if (offset !== undefined) return nanos + BigInt(rebaseDay(day) - day) * NANOS_PER_DAY;
    return new Misfit(
      formatDate(rebaseDay(day)),
      `It is before 1900, and was written with the legacy calendar in the zone ${zone}, which ` +
        "only Spark's own tables undo. Have Spark write it as Parquet, with the rebase modes CORRECTED.",
    );
  };
}

/** In seconds, or undefined for a region. */
export function fixedOffsetOf(zone: string): number | undefined {
  if (UTC_NAME.test(zone)) return 0;
  const [, posix, sign, hours, minutes = 0] = OFFSET_NAME.exec(zone) ?? [];
  if (!sign) return undefined;
  // The Etc names have POSIX's sign, which is the opposite of ISO's.
  return (Number(hours) * 3600 + Number(minutes) * 60) * (sign === "-" ? -1 : 1) * (posix ? -1 : 1);
}
