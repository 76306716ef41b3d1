import { SparkNodeError } from "../errors.js";
import type { DataType } from "../types/data-type.js";
import { describeValue } from "../types/describe-value.js";
import { formatType } from "../types/format-ddl.js";

const MAX_TYPE_LENGTH = 200;

/** Stands in for a value that is already known not to fit, until a writer reports where it is. */
export class Misfit {
  // With a tag of its own it cannot pass for a struct.
  readonly [Symbol.toStringTag] = "Misfit";

  constructor(
    readonly value: unknown,
    readonly remedy: string,
  ) {}
}

/** A value that does not fit its declared type. */
export class ValueMismatch extends SparkNodeError {
  /** The index among the values that were being written. */
  row: number;
  /** Where in that row's value, like `.items[2].price`. Empty for the value itself. */
  path = "";
  /** The index among the columns that were being written. */
  column = 0;
  readonly #value: string;
  readonly #problem: string;

  constructor(type: DataType, value: unknown, row: number, remedy: string) {
    super("ERR_VALUE_MISMATCH", "");
    if (value instanceof Misfit) ({ value, remedy } = value);
    if (value instanceof Promise) remedy = "Await the promise.";
    const name = formatType(type);
    const shortName = name.length > MAX_TYPE_LENGTH ? `${name.slice(0, MAX_TYPE_LENGTH)}...` : name;
    this.row = row;
    this.#value = describeValue(value);
    this.#problem = `does not fit the type ${shortName}. ${remedy}`;
    this.within(row, "");
  }

  /** Restates the place from one level further out: in `row`, by way of `step`. */
  within(row: number, step: string): this {
    this.row = row;
    this.path = step + this.path;
    const place = this.path === "" ? "" : ` at ${this.path}`;
    this.message = `The value ${this.#value}${place} ${this.#problem}`;
    const frames = this.stack?.indexOf("\n    at ") ?? -1;
    this.stack = `${this.name}: ${this.message}${frames < 0 ? "" : this.stack?.slice(frames)}`;
    return this;
  }
}

/** Runs `write`, and lets `relocate` say where a mismatch in it lies in the enclosing value. */
export function locating<Result>(
  write: () => Result,
  relocate: (mismatch: ValueMismatch) => void,
): Result {
  try {
    return write();
  } catch (error) {
    if (error instanceof ValueMismatch) relocate(error);
    throw error;
  }
}
