import type { LoadedFunction } from "../code/load-function.js";
import { functionFailed } from "../failure.js";
import { argumentsAt, isSkipped, type ArgumentValues } from "./arguments.js";
import { MAX_RESULT_BYTES } from "./row-loop.js";

/**
 * Takes over from the row loop at the first promise, and keeps `concurrency` calls in flight.
 * Gives the first row that has no result. The first rejection fails it without waiting for the rest.
 */
export async function callConcurrently(
  fn: LoadedFunction,
  values: ArgumentValues,
  results: unknown[],
  first: { row: number; value: PromiseLike<unknown> },
): Promise<number> {
  const call = fn.fn as (...args: unknown[]) => unknown;
  const end = results.length;
  let next = first.row;
  let size = 0;
  let hasFailed = false;

  const lane = async (): Promise<void> => {
    while (next < end && size <= MAX_RESULT_BYTES && !hasFailed) {
      const row = next++;
      const args = argumentsAt(values, row);
      try {
        const result = await (row === first.row
          ? first.value
          : isSkipped(fn, args)
            ? null
            : call(...args));
        if (typeof result === "string" || result instanceof Uint8Array) size += result.length;
        results[row] = fn.keeper.keep(result);
      } catch (thrown) {
        hasFailed = true;
        throw functionFailed(fn, args, thrown);
      }
    }
  };
  await Promise.all(Array.from({ length: Math.min(fn.concurrency, end - next) }, lane));
  return next;
}
