import type { Aggregator } from "../../functions/constructors.js";
import type { LoadedFunction } from "../code/load-function.js";
import { functionFailed, Placeholder, wrongResult } from "../failure.js";
import { argumentsAt, isSkipped, type ArgumentValues } from "./arguments.js";

/** Stands for the arguments in an error that belongs to no single row. */
export const WHOLE_GROUP = [new Placeholder("…")];

/** The state of an `aggregateUdf` over some rows. */
export class Fold {
  readonly #fn: LoadedFunction;
  readonly #aggregator: Aggregator<unknown, unknown>;
  #state: unknown;

  constructor(fn: LoadedFunction) {
    this.#fn = fn;
    this.#aggregator = fn.fn as Aggregator<unknown, unknown>;
    this.#state = this.#step(() => this.#aggregator.init());
  }

  add(values: ArgumentValues, start: number, end: number): void {
    const fn = this.#fn;
    const aggregator = this.#aggregator;
    let state = this.#state;
    let row = start;
    try {
      if (values.length === 1) {
        // The usual case, with no array made for each row.
        for (const [column] = values; row < end; row++) {
          const value = column[row];
          if (value !== null || !fn.skipNulls) state = aggregator.add(state, value);
        }
      }
      for (; row < end; row++) {
        const args = argumentsAt(values, row);
        if (!isSkipped(fn, args)) state = aggregator.add(state, ...args);
      }
    } catch (thrown) {
      throw functionFailed(fn, argumentsAt(values, row), thrown);
    }
    if (state instanceof Promise || (state === undefined && this.#state !== undefined)) {
      const problem = `add() gave ${state ? "a promise" : "nothing"}. It must return the next state.`;
      throw wrongResult(fn, WHOLE_GROUP, problem);
    }
    this.#state = state;
  }

  result(): unknown {
    const aggregator = this.#aggregator;
    return this.#step(() => (aggregator.finish ? aggregator.finish(this.#state) : this.#state));
  }

  #step(call: () => unknown): unknown {
    try {
      return call();
    } catch (thrown) {
      throw functionFailed(this.#fn, WHOLE_GROUP, thrown);
    }
  }
}
