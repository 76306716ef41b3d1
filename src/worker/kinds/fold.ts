import type { Aggregator } from "../../functions/constructors.js";
import type { LoadedFunction } from "../code/load-function.js";
import { functionFailed, Placeholder, wrongResult } from "../failure.js";
import { argumentsAt, isSkipped, type ArgumentValues } from "./arguments.js";

export type AnyAggregator = Aggregator<unknown, unknown>;

/** Stands for the arguments in an error that belongs to no single row. */
export const WHOLE_GROUP = [new Placeholder("…")];

/** The state of an `aggregateUdf` over some rows. */
export class Fold {
  readonly #fn: LoadedFunction;
  readonly #aggregator: AnyAggregator;
  #state: unknown;

  constructor(fn: LoadedFunction) {
    this.#fn = fn;
    this.#aggregator = fn.fn as AnyAggregator;
    this.#state = firstState(fn);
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
    this.#state = checkedState(fn, "add", this.#state, state);
  }

  get state(): unknown {
    return this.#state;
  }

  result(): unknown {
    return finishState(this.#fn, this.#state);
  }
}

export function firstState(fn: LoadedFunction): unknown {
  return callStep(fn, (aggregator) => aggregator.init());
}

export function finishState(fn: LoadedFunction, state: unknown): unknown {
  return callStep(fn, (aggregator) => (aggregator.finish ? aggregator.finish(state) : state));
}

/** Runs a part of the aggregator that belongs to no single row. */
export function callStep(
  fn: LoadedFunction,
  call: (aggregator: AnyAggregator) => unknown,
): unknown {
  try {
    return call(fn.fn as AnyAggregator);
  } catch (thrown) {
    throw functionFailed(fn, WHOLE_GROUP, thrown);
  }
}

/** Refuses what an async function gives, or one that forgot to return. */
export function checkedState(
  fn: LoadedFunction,
  step: "add" | "merge",
  before: unknown,
  state: unknown,
): unknown {
  if (!(state instanceof Promise) && (state !== undefined || before === undefined)) return state;
  const problem = `${step}() gave ${state ? "a promise" : "nothing"}. It must return the next state.`;
  throw wrongResult(fn, WHOLE_GROUP, problem);
}
