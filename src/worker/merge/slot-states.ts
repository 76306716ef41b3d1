import type { LoadedFunction } from "../code/load-function.js";
import { functionFailed } from "../failure.js";
import { argumentsAt, isSkipped, type ArgumentValues } from "../kinds/arguments.js";
import { checkedState, firstState, type AnyAggregator } from "../kinds/fold.js";
import type { TaskRun } from "../task.js";
import { StateBytes } from "./state-bytes.js";

const SAMPLES = 16;

/** One aggregate's states for many keys, each of which the operator has given a number. */
export class SlotStates {
  readonly #states: unknown[] = [];
  readonly #bytes: StateBytes;

  constructor(private readonly fn: LoadedFunction) {
    this.#bytes = new StateBytes(fn);
  }

  growTo(count: number): void {
    while (this.#states.length < count) this.#states.push(firstState(this.fn));
  }

  add(slots: Int32Array, values: ArgumentValues, start: number, end: number): void {
    const { fn } = this;
    const aggregator = fn.fn as AnyAggregator;
    const states = this.#states;
    // The usual case, with no array made for each row.
    const only = values.length === 1 ? values[0] : undefined;
    let before: unknown;
    let state: unknown;
    let row = start;
    try {
      for (; row < end; row++) {
        const slot = slots[row];
        if (only) {
          const value = only[row];
          if (value === null && fn.skipNulls) continue;
          state = aggregator.add((before = states[slot]), value);
        } else {
          const args = argumentsAt(values, row);
          if (isSkipped(fn, args)) continue;
          state = aggregator.add((before = states[slot]), ...args);
        }
        if (state === undefined && before !== undefined) break;
        states[slot] = state;
      }
    } catch (thrown) {
      throw functionFailed(fn, argumentsAt(values, row), thrown);
    }
    checkedState(fn, "add", before, state);
  }

  /** About the bytes of all the states. An even sample would miss one hot key, which `busy` may be. */
  weigh(busy: number): number {
    const count = this.#states.length;
    const samples = Math.min(count, SAMPLES);
    let sampled = 0;
    for (let at = 0; at < samples; at++)
      sampled += this.#sizeOf(Math.floor((at * count) / samples));
    return Math.max((sampled * count) / samples, this.#sizeOf(busy));
  }

  /** Hands some states on, and lets go of them. */
  take(start: number, end: number, run: TaskRun): unknown[] {
    const taken = this.#states.slice(start, end).map((state) => this.#bytes.handOn(state, run));
    this.#states.fill(undefined, start, end);
    return taken;
  }

  #sizeOf(slot: number): number {
    return this.#bytes.encode(this.#states[slot]).length;
  }
}
