import { SparkNodeError } from "../errors.js";

/** A Date reaches this many milliseconds either side of 1970. */
export const MAX_DATE_MILLIS = 8.64e15;

/** Date's setters that can set the milliseconds, with how many arguments it takes to do so. */
const MILLISECOND_SETTERS = {
  setTime: 1,
  setMilliseconds: 1,
  setUTCMilliseconds: 1,
  setSeconds: 2,
  setUTCSeconds: 2,
  setMinutes: 3,
  setUTCMinutes: 3,
  setHours: 4,
  setUTCHours: 4,
} as const;

/** Makes a Timestamp with no BigInt work. `micros` is from 0 to 999. */
export let timestampOf: (millis: number, micros: number) => Timestamp;

/** The microseconds, from 0 to 999, that a Date holds past its millisecond. */
export let microsPastMilli: (date: Date) => number;

/**
 * A Date that keeps Spark's microseconds. They count as part of the milliseconds: a setter that
 * sets those clears them, and any other leaves them.
 */
export class Timestamp extends Date {
  #micros = 0;

  static fromEpochMicros(epochMicros: bigint): Timestamp {
    if (typeof epochMicros === "bigint") {
      const micros = ((epochMicros % 1000n) + 1000n) % 1000n;
      const millis = Number((epochMicros - micros) / 1000n);
      if (Math.abs(millis) <= MAX_DATE_MILLIS) return timestampOf(millis, Number(micros));
    }
    throw new SparkNodeError(
      "ERR_INVALID_ARGUMENT",
      "Timestamp.fromEpochMicros takes a bigint within a Date's range, 273,790 years either " +
        `side of 1970, but got the ${typeof epochMicros} ${String(epochMicros)}.`,
    );
  }

  /** Microseconds since 1970-01-01T00:00:00Z. */
  get epochMicros(): bigint {
    return BigInt(this.getTime()) * 1000n + BigInt(this.#micros);
  }

  static {
    timestampOf = (millis, micros) => {
      const timestamp = new Timestamp(millis);
      timestamp.#micros = micros;
      return timestamp;
    };

    microsPastMilli = (date) => {
      if (#micros in date) return date.#micros;
      // A Timestamp from another copy of this package.
      const { epochMicros } = date as { epochMicros?: unknown };
      return typeof epochMicros === "bigint" ? Number(((epochMicros % 1000n) + 1000n) % 1000n) : 0;
    };

    for (const [name, arity] of Object.entries(MILLISECOND_SETTERS)) {
      const setter = Reflect.get(Date.prototype, name) as (...values: number[]) => number;
      Object.defineProperty(this.prototype, name, {
        configurable: true,
        writable: true,
        value(this: Timestamp, ...values: number[]): number {
          if (values.length >= arity) this.#micros = 0;
          return setter.apply(this, values);
        },
      });
    }
  }
}
