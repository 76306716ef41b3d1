import type { LoadedFunction } from "../code/load-function.js";
import type { ArgumentValues } from "../kinds/arguments.js";
import { callStep, checkedState, finishState, firstState } from "../kinds/fold.js";
import { TaskFailure } from "../failure.js";
import type { StateBytes } from "./state-bytes.js";

/** The states that a group's partitions gave, made one as they arrive. */
export class MergedStates {
  #hasState = false;
  #state: unknown;

  constructor(
    private readonly fn: LoadedFunction,
    private readonly bytes: StateBytes,
  ) {}

  /** A partition with no rows gives null. */
  add([states]: ArgumentValues, start: number, end: number): void {
    for (let row = start; row < end; row++) {
      if (states[row] === null) continue;
      const state = this.bytes.decode(states[row] as Uint8Array);
      this.#state = this.#hasState ? this.#merge(this.#state, state) : state;
      this.#hasState = true;
    }
  }

  result(): unknown {
    return finishState(this.fn, this.#hasState ? this.#state : firstState(this.fn));
  }

  #merge(a: unknown, b: unknown): unknown {
    const { fn } = this;
    const merged = callStep(fn, (aggregator) => {
      if (aggregator.merge) return aggregator.merge(a, b);
      const problem = `${fn.name} has no merge, and the task is to merge its states. Give it one.`;
      throw new TaskFailure("ERR_INVALID_ARGUMENT", problem);
    });
    return checkedState(fn, "merge", a, merged);
  }
}
