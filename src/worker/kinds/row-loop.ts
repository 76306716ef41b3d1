import { BoundedCache } from "../code/bounded-cache.js";
import type { LoadedFunction } from "../code/load-function.js";
import type { ResultKeeper } from "./result-keeper.js";

/** Text or bytes that may pile up in one batch of results before it is sent. */
export const MAX_RESULT_BYTES = 64 * 1024 * 1024;

/** Why the loop stopped at `row`, which is the first row with no result yet. */
export type LoopExit = { readonly results: unknown[] } & (
  | { readonly reason: "done"; readonly row: number }
  | { readonly reason: "threw"; readonly row: number; readonly value: unknown }
  | { readonly reason: "promised"; readonly row: number; readonly value: PromiseLike<unknown> }
);

/** Calls `fn` on each row, until one throws or gives a promise, or the results are very large. */
export type RowLoop = (
  fn: unknown,
  columns: readonly ArrayLike<unknown>[],
  rowCount: number,
  keeper: ResultKeeper,
) => LoopExit;

const loops = new BoundedCache<RowLoop>({ entries: 256 });
let compiled = 0;

/**
 * Each function gets a loop of its own, so that V8 sees one callee and one kind of column there,
 * and inlines the call. No text of the user's goes into the code.
 */
export function rowLoop(fn: LoadedFunction, arity: number): RowLoop {
  const key = `${fn.bundleHash} ${fn.exportName} ${fn.skipNulls} ${arity} ${fn.returns}`;
  return loops.get(key) ?? loops.add(key, compile(fn, arity));
}

function compile({ skipNulls, type }: LoadedFunction, arity: number): RowLoop {
  const each = (code: (index: number) => string, separator: string): string =>
    Array.from({ length: arity }, (_, index) => code(index)).join(separator);
  const hasNull = (skipNulls && each((i) => `a${i} === null`, " || ")) || "false";
  const isSized = type.kind === "string" || type.kind === "binary";
  const isFull = isSized ? `result && (size += result.length) > ${MAX_RESULT_BYTES}` : "false";
  // The number keeps V8 from sharing one compiled loop, and its type feedback, among functions.
  const body = `"use strict"; // ${compiled++}
    ${each((i) => `const c${i} = columns[${i}];`, " ")}
    const results = new Array(rowCount);
    let row = 0, size = 0;
    try {
      while (row < rowCount) {
        ${each((i) => `const a${i} = c${i}[row];`, " ")}
        let result = ${hasNull} ? null : fn(${each((i) => `a${i}`, ", ")});
        if (typeof result === "object" && result !== null) {
          if (typeof result.then === "function") return { reason: "promised", row, value: result, results };
          if (keeper.isWatching) result = keeper.keep(result);
        }
        results[row++] = result;
        if (${isFull}) break;
      }
    } catch (value) {
      return { reason: "threw", row, value, results };
    }
    return { reason: "done", row, results };`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  return new Function("fn", "columns", "rowCount", "keeper", body) as RowLoop;
}
