import { types } from "node:util";
import { ValueMismatch } from "../../columns/value-mismatch.js";
import { SparkNodeError } from "../../errors.js";
import { describeValue } from "../../types/describe-value.js";

const MAX_MESSAGE_LENGTH = 4000;
const LONE_SURROGATE = /\p{Surrogate}/gu;

export interface CapturedError {
  readonly code: string;
  readonly message: string;
}

/** Why a row has no result. */
export class FailedRow {
  constructor(readonly thrown: unknown) {}

  /** As the `error` of a captured result has it. Never throws. */
  toStruct(): CapturedError {
    const { thrown } = this;
    const isOurs = thrown instanceof SparkNodeError;
    const text = isOurs ? thrown.message : describe(thrown, 0);
    // V8 quotes half an emoji in some of its messages, and Spark's text must be well formed.
    const message = text.slice(0, MAX_MESSAGE_LENGTH).replace(LONE_SURROGATE, "\ufffd");
    return { code: isOurs ? thrown.code : "ERR_FUNCTION_FAILED", message };
  }

  get isMisfit(): boolean {
    return this.thrown instanceof ValueMismatch || this.thrown instanceof WrongCount;
  }
}

export class WrongCount extends SparkNodeError {
  constructor(result: unknown, rows: number) {
    const problem = `It gave ${describeValue(result)} for ${rows} ${rows === 1 ? "row" : "rows"}.`;
    super("ERR_VALUE_MISMATCH", `${problem} Give an array with one result for each row.`);
  }
}

export function timedOut(timeout: number): SparkNodeError {
  return new SparkNodeError("ERR_TIMEOUT", `The call took more than its timeout of ${timeout} ms.`);
}

/** `fetch` says only that it failed, and why is in its cause. */
function describe(thrown: unknown, depth: number): string {
  try {
    if (!types.isNativeError(thrown) && !(thrown instanceof Error)) {
      return typeof thrown === "string" ? thrown : describeValue(thrown, MAX_MESSAGE_LENGTH);
    }
    const cause =
      thrown.cause !== undefined && depth < 3 ? ` (${describe(thrown.cause, depth + 1)})` : "";
    return `${thrown.name}: ${thrown.message}${cause}`;
  } catch {
    return "a value that cannot be shown";
  }
}
