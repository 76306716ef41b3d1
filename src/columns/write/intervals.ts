import type {
  DataType,
  DayTimeIntervalType,
  YearMonthIntervalType,
} from "../../types/data-type.js";
import type { ColumnData } from "../batch.js";
import { allocate, viewAs } from "../bytes.js";
import { fitsInt64 } from "../int64.js";
import { ColumnBuilder } from "./column-builder.js";
import { writeIntegers, writeLongs } from "./numbers.js";
import { ValueMismatch } from "../value-mismatch.js";

/** The months or microseconds in each unit that an interval type can end with. */
const STEPS = {
  year: 12n,
  month: 1n,
  day: 86_400_000_000n,
  hour: 3_600_000_000n,
  minute: 60_000_000n,
  second: 1n,
};

export function writeYearMonthIntervals(
  type: YearMonthIntervalType,
  values: ArrayLike<unknown>,
): ColumnData {
  const column = writeIntegers(type, values, Int32Array);
  checkSteps(type, values, "months");
  return column;
}

export function writeDayTimeIntervals(
  type: DayTimeIntervalType,
  values: ArrayLike<unknown>,
): ColumnData {
  const column = writeLongs(type, values);
  checkSteps(type, values, "microseconds");
  return column;
}

/** Spark would cut 13 months down to 12 in an `interval year`. */
function checkSteps(
  type: YearMonthIntervalType | DayTimeIntervalType,
  values: ArrayLike<unknown>,
  unit: string,
): void {
  const step = STEPS[type.to];
  if (step === 1n) return;
  for (let row = 0; row < values.length; row++) {
    const value = values[row] as number | bigint | null | undefined;
    if (value != null && BigInt(value) % step !== 0n) {
      throw new ValueMismatch(type, value, row, `Give a multiple of ${step} ${unit}.`);
    }
  }
}

export function writeCalendarIntervals(type: DataType, values: ArrayLike<unknown>): ColumnData {
  const column = new ColumnBuilder(type, values.length);
  const words = allocate(Int32Array, 4 * values.length);
  const longs = viewAs(BigInt64Array, words);
  const remedy =
    "Give { months, days, microseconds } and no more, as whole numbers: the first two within " +
    "32 bits, and the last within 292 years.";
  column.writeEach(values, remedy, (value, row) => {
    const { months, days, microseconds, ...others } = value as Record<string, unknown>;
    if (!isInteger(months) || !isInteger(days) || !isInteger(microseconds)) return false;
    const nanos = BigInt(microseconds) * 1000n;
    words[4 * row] = Number(months);
    words[4 * row + 1] = Number(days);
    longs[2 * row + 1] = nanos;
    const isExact = words[4 * row] === Number(months) && words[4 * row + 1] === Number(days);
    return isExact && fitsInt64(nanos) && Object.keys(others).length === 0;
  });
  return column.fixedWidth(words);
}

function isInteger(value: unknown): value is number | bigint {
  return typeof value === "bigint" || Number.isSafeInteger(value);
}
