import type { LoadedFunction } from "../code/load-function.js";
import { functionFailed, wrongResult } from "../failure.js";
import { argumentsAt, type ArgumentValues } from "../kinds/arguments.js";
import { FailedRow } from "./failed-row.js";
import type { Tally } from "./tally.js";

/** Rows that follow each other, and their results so far. */
export class Stretch {
  values: ArgumentValues = [];
  length = 0;
  /** Why some rows' arguments have no JavaScript value. */
  unreadable: ReadonlyMap<number, unknown> = new Map();
  results: unknown[] = [];
  readonly failures = new Map<number, FailedRow>();
  /** The first row that has not been begun. */
  next = 0;
  /** Of the text and bytes among the results. */
  size = 0;

  /** `rowsBefore` of the task's rows come before these. */
  constructor(
    readonly fn: LoadedFunction,
    readonly tally: Tally,
    readonly rowsBefore: number,
    private readonly readAgain: (argument: number, row: number) => unknown,
  ) {}

  /** Takes the rows' arguments, or those of the same rows and more. */
  take(values: ArgumentValues, length: number, unreadable: ReadonlyMap<number, unknown>): void {
    [this.values, this.length, this.unreadable] = [values, length, unreadable];
    if (this.next === 0) this.results = new Array<unknown>(length);
    else this.results.length = length;
  }

  /** Fails a row whose arguments could not be read, and gives whether it is one. */
  passOver(row: number): boolean {
    if (this.unreadable.has(row)) this.fail(row, this.unreadable.get(row));
    return this.unreadable.has(row);
  }

  argumentsAt(row: number): unknown[] {
    return argumentsAt(this.values, row);
  }

  /** Gives the rows new arguments, since an earlier try may have changed those that it had. */
  renew(rows: readonly number[]): void {
    for (const [argument, column] of this.values.entries()) {
      for (const row of rows) {
        const isChangeable = typeof column[row] === "object" && column[row] !== null;
        if (isChangeable) (column as unknown[])[row] = this.readAgain(argument, row);
      }
    }
  }

  succeed(row: number, result: unknown): void {
    if (typeof result === "string" || result instanceof Uint8Array) this.size += result.length;
    try {
      this.results[row] = this.fn.keeper.keep(result);
    } catch (thrown) {
      this.fail(row, thrown);
    }
  }

  /** Diverts a row, or throws if the function's bad rows fail their task. */
  fail(row: number, thrown: unknown): void {
    const { fn } = this;
    const failure = new FailedRow(thrown);
    const args = this.argumentsAt(row);
    if (!fn.policy?.onError) {
      throw failure.isMisfit
        ? wrongResult(fn, args, (thrown as Error).message)
        : functionFailed(fn, args, thrown);
    }
    this.results[row] = null;
    this.failures.set(row, failure);
    this.tally.see(failure, args, this.rowsBefore + Math.max(this.next, row + 1));
  }
}
