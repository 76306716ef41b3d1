import { SparkNodeError } from "../errors.js";
import { Accumulator } from "../functions/accumulator.js";
import type { AccumulatorUpdate } from "../protocol/accumulator-update.js";

// Shared by every task of the worker in turn, since a lazy value may outlive the task whose copy
// of an accumulator it holds.
const sums = new Map<number, number>();

export function workerAccumulator(id: number): Accumulator {
  return new Accumulator(id, {
    add: (amount) => sums.set(id, (sums.get(id) ?? 0) + amount),
    read() {
      throw new SparkNodeError(
        "ERR_DRIVER_ONLY",
        "A task can add to an accumulator, but only the driver can read its value.",
      );
    },
  });
}

/** What has been added since the last call. */
export function takeAccumulatorUpdates(): AccumulatorUpdate[] {
  const updates = Array.from(sums, ([id, amount]) => ({ id, amount }));
  sums.clear();
  return updates;
}
