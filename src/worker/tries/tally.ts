import { describeCounts, type TallyCounts } from "../../protocol/try-policy.js";
import type { LoadedFunction } from "../code/load-function.js";
import { describeCall, TaskFailure } from "../failure.js";
import type { FailedRow } from "./failed-row.js";

const ERRORS_KEPT = 3;
const LONGEST_SHOWN = 300;
const FIRST_ROW_JUDGED = 100;

/** What became of one function's rows in one task. */
export class Tally implements TallyCounts {
  /** The rows that are done with, and those of them that failed. */
  rows = 0;
  failures = 0;
  retries = 0;
  /** Whether a try was given up on. What it left behind must not meet another task. */
  hasTimedOut = false;
  readonly errors: string[] = [];
  /** Those too that failed after a row that is still being tried. */
  #failuresSeen = 0;
  #rowsBegun = 0;

  constructor(readonly fn: LoadedFunction) {}

  /** Notes a failure as it happens. `rowsBegun` of the task's first rows have been reached. */
  see(failure: FailedRow, args: readonly unknown[], rowsBegun: number): void {
    if (this.errors.length < ERRORS_KEPT) {
      const { code, message } = failure.toStruct();
      this.errors.push(
        `${describeCall(this.fn, args)}: [${code}] ${message.slice(0, LONGEST_SHOWN)}`,
      );
    }
    this.#rowsBegun = Math.max(this.#rowsBegun, rowsBegun);
    this.#judge(++this.#failuresSeen, rowsBegun);
  }

  /** Counts the next `count` rows, of which those at `failed`, in order, have failed. */
  count(count: number, failed: readonly number[]): void {
    const before = this.rows;
    const judgeFirstHundred = (reached: number): void => {
      if (this.rows < FIRST_ROW_JUDGED && reached >= FIRST_ROW_JUDGED)
        this.#judge(this.failures, (this.rows = FIRST_ROW_JUDGED));
    };
    for (const row of failed) {
      judgeFirstHundred(before + row);
      this.#judge(++this.failures, (this.rows = before + row + 1));
    }
    judgeFirstHundred(before + count);
    this.rows = before + count;
  }

  /** For a log. Undefined if all went well at the first try. */
  describe(): string | undefined {
    if (this.#failuresSeen + this.retries === 0) return undefined;
    const counts = {
      ...this,
      failures: this.#failuresSeen,
      rows: Math.max(this.rows, this.#rowsBegun),
    };
    const first = this.errors.length > 0 ? ` The first: ${this.errors.join("; ")}` : "";
    return `${this.fn.name}: ${describeCounts(counts)}.${first}`;
  }

  #judge(failures: number, rows: number): void {
    const { name, policy } = this.fn;
    if (rows < FIRST_ROW_JUDGED || failures / rows <= (policy?.maxErrorRate ?? 1)) return;
    throw new TaskFailure(
      "ERR_TOO_MANY_ERRORS",
      `${name} failed on ${failures} of this task's first ${rows} rows, and its maxErrorRate is ${policy?.maxErrorRate}. ` +
        `Mend the cause, or raise that. The first errors:\n${this.errors.join("\n")}`,
    );
  }
}
