import { BoundedCache } from "../code/bounded-cache.js";
import type { LoadedFunction } from "../code/load-function.js";
import type { ResultKeeper } from "./result-keeper.js";

/** Text or bytes that may pile up in one batch of results before it is sent. */
export const MAX_RESULT_BYTES = 64 * 1024 * 1024;

/** Why the loop stopped at `row`, which is the first row with no result yet. */
export type LoopExit = { readonly row: number; readonly size: number } & (
  | { readonly reason: "done" | "late" }
  | { readonly reason: "threw"; readonly value: unknown }
  | { readonly reason: "promised"; readonly value: PromiseLike<unknown>; readonly began: number }
);

export interface LoopInput {
  readonly values: readonly ArrayLike<unknown>[];
  readonly results: unknown[];
  readonly next: number;
  readonly size: number;
}

/** For a loop that is timed or watched. */
export interface LoopControl {
  /** Set before each call, so that it is known when V8 stops the loop. */
  row: number;
  /** No call starts after this time. */
  readonly until?: number;
}

/**
 * Calls `fn` on the rows from `input.next` up to `end`, until one throws, gives a promise or takes
 * more than the function's timeout, or the results are very large.
 */
export type RowLoop = (
  fn: unknown,
  input: LoopInput,
  end: number,
  keeper: ResultKeeper,
  control: LoopControl,
) => LoopExit;

const loops = new BoundedCache<RowLoop>({ entries: 256 });
let compiled = 0;

/**
 * Each function gets a loop of its own, so that V8 sees one callee and one kind of column there,
 * and inlines the call. No text of the user's goes into the code.
 */
export function rowLoop(fn: LoadedFunction, arity: number, isWatched: boolean): RowLoop {
  const key = `${fn.bundleHash} ${fn.exportName} ${fn.skipNulls} ${arity} ${fn.returns} ${fn.policy?.timeout} ${isWatched}`;
  return loops.get(key) ?? loops.add(key, compile(fn, arity, isWatched));
}

function compile(
  { skipNulls, type, policy }: LoadedFunction,
  arity: number,
  isWatched: boolean,
): RowLoop {
  const each = (code: (index: number) => string, separator: string): string =>
    Array.from({ length: arity }, (_, index) => code(index)).join(separator);
  const hasNull = (skipNulls && each((i) => `a${i} === null`, " || ")) || "false";
  const isSized = type.kind === "string" || type.kind === "binary";
  const isFull = isSized ? `result && (size += result.length) > ${MAX_RESULT_BYTES}` : "false";
  const timed = (code: string): string => (policy?.timeout === undefined ? "" : code);
  // The number keeps V8 from sharing one compiled loop, and its type feedback, among functions.
  const body = `"use strict"; // ${compiled++}
    ${each((i) => `const c${i} = input.values[${i}];`, " ")}
    const { results } = input;
    let row = input.next, size = input.size, began = 0;
    ${timed("const { until } = control, clock = performance; began = clock.now();")}
    try {
      while (row < end) {
        ${isWatched ? "control.row = row;" : timed("control.row = row;")}
        ${each((i) => `const a${i} = c${i}[row];`, " ")}
        let result = ${hasNull} ? null : fn(${each((i) => `a${i}`, ", ")});
        if (typeof result === "object" && result !== null) {
          if (typeof result.then === "function") return { reason: "promised", row, size, value: result, began };
          if (keeper.isWatching) result = keeper.keep(result);
        }
        ${timed(`const now = clock.now(); if (now - began > ${Number(policy?.timeout)}) return { reason: "late", row, size };`)}
        results[row++] = result;
        if (${isFull} ${timed("|| (began = now) > until")}) break;
      }
    } catch (value) {
      return { reason: "threw", row, size, value };
    }
    return { reason: "done", row, size };`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  return new Function("fn", "input", "end", "keeper", "control", body) as RowLoop;
}
