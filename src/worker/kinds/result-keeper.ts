import type { DataType } from "../../types/data-type.js";
import { copyResult } from "./copy-result.js";

const RESULTS_TO_WATCH = 8;

/**
 * Results are encoded a batch at a time, so a function that refills one object for every row
 * would see all its rows become the last. The keeper copies a task's first few results, and goes
 * on copying only if it meets the same object twice. Other functions pay for no copies.
 */
export class ResultKeeper {
  /** While this is true, every object that the function gives must go through `keep`. */
  isWatching = true;
  #seen: Set<object> | undefined;
  #watched = 0;

  /** `copiesAll` is for a function that is meant to change what it has given, as a state is. */
  constructor(
    private readonly type: DataType,
    copiesAll = false,
  ) {
    this.#seen = copiesAll ? undefined : new Set();
  }

  keep(result: unknown): unknown {
    if (!this.isWatching || typeof result !== "object" || result === null) return result;
    const copy = copyResult(this.type, result, (object) => {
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
