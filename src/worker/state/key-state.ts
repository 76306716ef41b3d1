import { types } from "node:util";
import { SparkNodeError } from "../../errors.js";
import type { State } from "../../functions/state.js";
import type { StatefulSettings } from "../../protocol/stateful-settings.js";
import { describeValue } from "../../types/describe-value.js";

/** What Spark knows of a key as its call starts. Times are milliseconds since the epoch. */
export interface KeyClock {
  readonly hasTimedOut: boolean;
  readonly batchTime: number;
  readonly watermark: number | undefined;
}

/** Ends a key's call, and gives when the key expires, if it does. */
export let closeState: (state: KeyState) => number | undefined;

/** The `state` argument of one call. */
export class KeyState implements State<unknown> {
  readonly #clock: KeyClock;
  readonly #timeout: StatefulSettings["timeout"];
  #value: unknown;
  #expiry: number | undefined;
  #isClosed = false;

  static {
    closeState = (state) => {
      state.#isClosed = true;
      return state.#expiry;
    };
  }

  constructor(value: unknown, clock: KeyClock, timeout: StatefulSettings["timeout"]) {
    this.#value = value;
    this.#clock = clock;
    this.#timeout = timeout;
    // So that `state.count = 1`, which nothing would keep, throws.
    Object.preventExtensions(this);
  }

  get value(): unknown {
    return this.#value;
  }
  set value(value: unknown) {
    this.#checkOpen();
    this.#value = value;
  }
  get hasTimedOut(): boolean {
    return this.#clock.hasTimedOut;
  }
  get watermark(): Date | undefined {
    const { watermark } = this.#clock;
    return watermark === undefined ? undefined : new Date(watermark);
  }

  remove(): void {
    this.value = undefined;
    this.#expiry = undefined;
  }

  expireAfter(milliseconds: number): void {
    this.#checkTimeout("expireAfter", "processingTime");
    const expiry = typeof milliseconds === "number" ? this.#clock.batchTime + milliseconds : NaN;
    if (!(milliseconds >= 0 && expiry <= Number.MAX_SAFE_INTEGER)) {
      const given = describeValue(milliseconds);
      throw invalid(`state.expireAfter() takes milliseconds, from 0 up, and was given ${given}.`);
    }
    this.#expiry = Math.ceil(expiry);
  }

  expireAt(date: Date): void {
    this.#checkTimeout("expireAt", "eventTime");
    if (!types.isDate(date) || Number.isNaN(date.getTime())) {
      throw invalid(`state.expireAt() takes a valid Date, and was given ${describeValue(date)}.`);
    }
    // To Spark, -1 is no timeout. Its watermark is never below 0.
    this.#expiry = Math.max(date.getTime(), 0);
  }

  #checkTimeout(method: string, needed: StatefulSettings["timeout"]): void {
    this.#checkOpen();
    if (this.#timeout === needed) return;
    throw invalid(`state.${method}() needs the option timeout: "${needed}" on its statefulUdf.`);
  }

  #checkOpen(): void {
    if (!this.#isClosed) return;
    throw invalid(
      "A key's state was changed after its call had ended. Await the work that does so.",
    );
  }
}

function invalid(message: string): SparkNodeError {
  return new SparkNodeError("ERR_INVALID_ARGUMENT", message);
}
