import { SparkNodeError } from "../errors.js";
import { markReference } from "./reference.js";

/** What stands behind an accumulator: the total on the driver, the task's sum on a worker. */
export interface AccumulatorBackend {
  add(amount: number): void;
  read(): number;
}

/** A sum that tasks add to and the driver reads. Made by `spark.accumulator()`. */
export class Accumulator {
  readonly #backend: AccumulatorBackend;

  constructor(id: number, backend: AccumulatorBackend) {
    this.#backend = backend;
    markReference(this, () => ({ kind: "accumulator", id }));
  }

  add(amount: number): void {
    if (typeof amount !== "number") {
      throw new SparkNodeError(
        "ERR_INVALID_ARGUMENT",
        `accumulator.add() takes a number, and was given a value of type ${typeof amount}. ` +
          "Convert it with Number(...).",
      );
    }
    this.#backend.add(amount);
  }

  /** The total over the tasks that have succeeded. Only the driver can read it. */
  get value(): number {
    return this.#backend.read();
  }
}
