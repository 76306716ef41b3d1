import { describeValue } from "../../types/describe-value.js";
import type { LoadedFunction } from "../code/load-function.js";
import { attribute, functionFailed, wrongResult } from "../failure.js";

/** One call of a function that gives an iterable. */
export interface Invocation {
  readonly args: readonly unknown[];
  /** What an error shows as the arguments. It is asked only when there is one. */
  readonly shown: () => readonly unknown[];
}

/** Answers with a promise only when it must wait. */
type Accept = (item: unknown) => Promise<void> | undefined;

/**
 * Calls the function and hands each item that it gives to `accept`. A synchronous iterable runs
 * with no await between its items, and an array, as of a small group, with no promise at all.
 */
export function consume(
  fn: LoadedFunction,
  { args, shown }: Invocation,
  accept: Accept,
): Promise<void> | undefined {
  try {
    const items = (fn.fn as (...args: unknown[]) => unknown)(...args);
    if (!Array.isArray(items)) return consumeRest(fn, shown, accept, items);
    for (let at = 0; at < items.length; at++) {
      const waiting = accept(items[at]);
      if (waiting) return consumeRest(fn, shown, accept, items.slice(at + 1), waiting);
    }
    return undefined;
  } catch (thrown) {
    throw functionFailed(fn, shown(), thrown);
  }
}

async function consumeRest(
  fn: LoadedFunction,
  shown: Invocation["shown"],
  accept: Accept,
  items: unknown,
  accepting?: Promise<void>,
): Promise<void> {
  let ownError: unknown;
  const markAsOwn = (error: unknown): never => {
    throw (ownError = attribute(error, fn.name));
  };
  try {
    if (accepting) await accepting.catch(markAsOwn);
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
