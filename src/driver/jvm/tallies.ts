import type { Accumulator } from "../../functions/accumulator.js";
import { describeCounts, TALLY_COUNTS, type TallyCounts } from "../../protocol/try-policy.js";
import { remember } from "../../remember.js";

/** What tasks report of the rows that failed or were tried again, by the function's name. */
export class Tallies {
  readonly #byName = new Map<string, { id: number; counters: Accumulator[]; told: number[] }>();

  /** `create` gives accumulators with ids in a row. */
  constructor(private readonly create: () => [id: number, accumulator: Accumulator]) {}

  idOf(name: string): number {
    return remember(this.#byName, name, () => {
      const made = TALLY_COUNTS.map(() => this.create());
      return { id: made[0][0], counters: made.map(([, it]) => it), told: made.map(() => 0) };
    }).id;
  }

  /** Prints one line for what has been reported since the last, unless all went well. */
  tell(action: string): void {
    const parts = [...this.#byName].flatMap(([name, tally]) => {
      const totals = tally.counters.map(({ value }) => value);
      const counts = Object.fromEntries(
        TALLY_COUNTS.map((it, at) => [it, totals[at] - tally.told[at]]),
      ) as TallyCounts;
      tally.told = totals;
      return counts.failures + counts.retries > 0 ? `in ${name}, ${describeCounts(counts)}` : [];
    });
    if (parts.length > 0) process.stderr.write(`spark-node: ${action}(): ${parts.join("; ")}.\n`);
  }
}
