import { describeValue } from "../../types/describe-value.js";
import type { LoadedFunction } from "../code/load-function.js";
import { attribute, functionFailed, wrongResult } from "../failure.js";

/** One call of a function that gives an iterable. */
export interface Invocation {
  readonly args: readonly unknown[];
  /** What an error shows as the arguments. It is asked only when there is one. */
  readonly shown: () => readonly unknown[];
}

/**
 * Calls the function and hands each item that it gives to `accept`, which answers with a promise
 * only when it must wait. So a synchronous iterable runs with no await between its items.
 */
export async function consume(
  fn: LoadedFunction,
  { args, shown }: Invocation,
  accept: (item: unknown) => Promise<void> | undefined,
): Promise<void> {
  let ownError: unknown;
  const markAsOwn = (error: unknown): never => {
    throw (ownError = attribute(error, fn.name));
  };
  try {
    let items = (fn.fn as (...args: unknown[]) => unknown)(...args);
    if (has(items, "then")) items = await items;
    if (has(items, Symbol.asyncIterator)) {
      for await (const item of items as AsyncIterable<unknown>) {
        const waiting = accept(item);
        if (waiting) await waiting.catch(markAsOwn);
      }
    } else if (has(items, Symbol.iterator)) {
      for (const item of items as Iterable<unknown>) {
        const waiting = accept(item);
        if (waiting) await waiting.catch(markAsOwn);
      }
    } else {
      const problem = `Return an array or another iterable, not ${describeValue(items)}.`;
      throw wrongResult(fn, shown(), problem);
    }
  } catch (thrown) {
    if (ownError !== undefined) throw thrown;
    throw functionFailed(fn, shown(), thrown);
  }
}

function has(value: unknown, method: PropertyKey): boolean {
  const isObject = typeof value === "object" && value !== null;
  return isObject && typeof (value as Record<PropertyKey, unknown>)[method] === "function";
}
