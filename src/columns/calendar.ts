// The proleptic Gregorian calendar, as Spark and ISO 8601 use it, over more years than a Date has.
// Years here start in March, so that a leap day is the last of its year.

export const SECONDS_PER_DAY = 86_400;
export const NANOS_PER_SECOND = 1_000_000_000;

const DAYS_PER_400_YEARS = 146_097;
const DAYS_FROM_MARCH_0000_TO_1970 = 719_468;

export interface CivilDate {
  readonly year: number;
  readonly month: number;
  readonly day: number;
}

export function toEpochDay(year: number, month: number, day: number): number {
  const marchYear = month > 2 ? year : year - 1;
  const dayOfYear = daysBeforeMonth(month > 2 ? month - 3 : month + 9) + day - 1;
  return daysBeforeYear(marchYear) + dayOfYear - DAYS_FROM_MARCH_0000_TO_1970;
}

export function fromEpochDay(epochDay: number): CivilDate {
  const days = epochDay + DAYS_FROM_MARCH_0000_TO_1970;
  // The mean length of a year gives the year or the one before it.
  let marchYear = Math.floor((days * 400) / DAYS_PER_400_YEARS);
  if (daysBeforeYear(marchYear + 1) <= days) marchYear++;
  const dayOfYear = days - daysBeforeYear(marchYear);
  const marchMonth = Math.floor((5 * dayOfYear + 2) / 153);
  return {
    year: marchMonth < 10 ? marchYear : marchYear + 1,
    month: marchMonth < 10 ? marchMonth + 3 : marchMonth - 9,
    day: dayOfYear - daysBeforeMonth(marchMonth) + 1,
  };
}

function daysBeforeYear(year: number): number {
  return year * 365 + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
}

/** From March, month lengths repeat every five months, which have 153 days. */
function daysBeforeMonth(marchMonth: number): number {
  return Math.floor((153 * marchMonth + 2) / 5);
}
