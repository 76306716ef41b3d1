import { seeTrap } from "../protocol/traps.js";
import { TaskFailure } from "./failure.js";
import type { LoadedCall } from "./task.js";

/**
 * Spark merges a later filter into an earlier one, and computes the functions of both in one pass
 * over all the rows. The worker is not told what a result is for, so any other function of the
 * pass may be the guard of the one that threw.
 */
export function withFilterAdvice(error: unknown, calls: readonly LoadedCall[]): unknown {
  if (!(error instanceof TaskFailure) || error.code !== "ERR_FUNCTION_FAILED") return error;
  const chains = calls.map(({ functions }) => functions.map(({ name }) => name));
  const failed = chains.flat().find((name) => error.message.startsWith(`${name}(`));
  if (failed === undefined) return error;
  // Functions with no name of their own share one, and differ by their code.
  const others = calls.filter(({ functions }) => functions.every(({ name }) => name !== failed));
  const sources = new Set(calls.map(({ functions }) => String(functions.at(-1)?.fn)));
  if (others.length === 0 && sources.size === 1) return error;
  return new TaskFailure(
    error.code,
    `${error.message}\nSpark runs ${failed} in one pass with another function, before any filter ` +
      `on that one's result. If such a filter should have removed this row, give ${failed} ` +
      "{ deterministic: false }. Inside when, coalesce, and or or, it gets every row all the same: " +
      `test the condition in the function. ${seeTrap("a-function-sees-rows-that-a-filter-removed")}`,
  );
}
