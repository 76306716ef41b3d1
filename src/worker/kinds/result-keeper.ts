import { types } from "node:util";

const RESULTS_TO_WATCH = 8;
const MAX_DEPTH = 200;

/**
 * Results are encoded a batch at a time, so a function that refills one object for every row
 * would see all its rows become the last. The keeper copies a task's first few results, and goes
 * on copying only if it meets the same object twice. Other functions pay for no copies.
 */
export class ResultKeeper {
  /** While this is true, every object that the function gives must go through `keep`. */
  isWatching = true;
  #seen: Set<object> | undefined = new Set();
  #watched = 0;

  keep(result: unknown): unknown {
    if (!this.isWatching || typeof result !== "object" || result === null) return result;
    const copy = copyResult(result, (object) => {
      if (this.#seen?.has(object)) this.#seen = undefined;
      this.#seen?.add(object);
    });
    if (this.#seen && ++this.#watched === RESULTS_TO_WATCH) {
      this.isWatching = false;
      this.#seen = undefined;
    }
    return copy;
  }
}

/** A copy of the changeable parts of a result. What Spark cannot store is left for the writer. */
export function copyResult(result: unknown, visit?: (object: object) => void): unknown {
  const ancestors = new Set<object>();
  const copy = (value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (ancestors.has(value) || ancestors.size > MAX_DEPTH) return value;
    ancestors.add(value);
    const copied = copyObject(value, copy);
    ancestors.delete(value);
    if (copied !== value) visit?.(value);
    return copied;
  };
  return copy(result);
}

function copyObject(value: object, copy: (child: unknown) => unknown): unknown {
  if (Array.isArray(value)) return Array.from(value, (element) => copy(element));
  if (types.isTypedArray(value)) return Uint8Array.prototype.slice.call(value);
  if (types.isMap(value)) return new Map(Array.from(value, ([k, v]) => [copy(k), copy(v)]));
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Date.prototype) return new Date((value as Date).getTime());
  if (prototype !== Object.prototype && prototype !== null) return value;
  return Object.fromEntries(Object.entries(value).map(([name, field]) => [name, copy(field)]));
}
