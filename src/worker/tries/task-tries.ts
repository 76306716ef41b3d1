import { TALLY_COUNTS } from "../../protocol/try-policy.js";
import { remember } from "../../remember.js";
import { workerAccumulator } from "../accumulators.js";
import type { LoadedFunction } from "../code/load-function.js";
import { followTries, forgetTries } from "./current-try.js";
import { Pacer } from "./pacer.js";
import { Scheduler } from "./scheduler.js";
import { Tally } from "./tally.js";

/** One row function's calls in a task. */
export interface Calls {
  readonly tally: Tally;
  readonly scheduler: Scheduler;
  /** How many of the task's rows it has been given. */
  rowsTaken: number;
  /** Whether it has given a promise. Undefined until it has been called. */
  isAsync?: boolean;
}

/** What the row functions of one task keep from batch to batch. */
export class TaskTries {
  onStarving = (): void => undefined;
  readonly #calls = new Map<LoadedFunction, Calls>();
  /** A function that is called for two columns has one rate. */
  readonly #pacers = new Map<string, Pacer>();
  #ending: { readonly error: unknown } | undefined;

  constructor(private readonly onTimedPromise: () => void = () => undefined) {}

  get all(): Calls[] {
    return [...this.#calls.values()];
  }

  of(fn: LoadedFunction): Calls {
    if (this.#ending) throw this.#ending.error;
    return remember(this.#calls, fn, () => {
      const { bundleHash, exportName, name, policy: { rateLimit } = {} } = fn;
      const key = JSON.stringify([bundleHash, exportName, name, rateLimit]);
      const pacer =
        rateLimit === undefined
          ? undefined
          : remember(this.#pacers, key, () => new Pacer(rateLimit));
      if (fn.policy?.timeout !== undefined) followTries();
      const tally = new Tally(fn);
      const options = {
        pacer,
        onStarving: () => this.onStarving(),
        onTimedPromise: this.onTimedPromise,
      };
      return { tally, scheduler: new Scheduler(fn, tally, options), rowsTaken: 0 };
    });
  }

  /** Adds the counts to the accumulators that a job's driver reads them from. */
  report(): void {
    for (const { tally } of this.all) {
      const id = tally.fn.policy?.tallyId;
      if (id !== undefined)
        TALLY_COUNTS.forEach((count, at) => workerAccumulator(id + at).add(tally[count]));
    }
  }

  /** Ends the waits that a policy has brought. A plain function reads on to the end of what it was sent. */
  cancel(error: unknown): void {
    if (this.all.some(({ tally }) => tally.fn.policy)) this.end(error);
  }

  /** Ends every wait at once. */
  end(error: unknown): void {
    this.#ending ??= { error };
    for (const { scheduler } of this.all) scheduler.end(error);
    forgetTries();
  }

  total(count: "failures" | "retries"): number {
    return this.all.reduce((sum, { tally }) => sum + tally[count], 0);
  }

  /** A line for each function whose rows have failed or been tried again. */
  describe(): string[] {
    return this.all.flatMap(({ tally }) => tally.describe() ?? []);
  }

  get hasTimedOut(): boolean {
    return this.all.some(({ tally }) => tally.hasTimedOut);
  }
}
