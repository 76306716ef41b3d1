import { types } from "node:util";
import { ValueMismatch } from "../columns/value-mismatch.js";
import { SparkNodeError } from "../errors.js";
import { describeValue } from "../types/describe-value.js";
import type { LoadedFunction } from "./code/load-function.js";
import { userStack } from "./code/user-stack.js";
import { projectAdvice } from "./project/advice.js";

const MAX_ARGUMENT_LENGTH = 200;
const MAX_MESSAGE_LENGTH = 4000;
const MAX_CAUSES = 5;
const KINDS_WITH_SKIP_NULLS = ["scalar", "aggregate", "table"];

/** An error that already names its function, and so goes to the driver as it is. */
export class TaskFailure extends SparkNodeError {}

/** The user's function threw `thrown`, or rejected with it, when called with `args`. */
export function functionFailed(
  fn: LoadedFunction,
  args: readonly unknown[],
  thrown: unknown,
): TaskFailure {
  if (thrown instanceof TaskFailure) return thrown;
  const code = thrown instanceof SparkNodeError ? thrown.code : "ERR_FUNCTION_FAILED";
  const message = `${describeCall(fn, args)} threw ${describeThrown(thrown)}`;
  return new TaskFailure(code, message + nullAdvice(fn, args));
}

/** Puts a result that does not fit down to the call that gave it. Other errors pass through. */
export function explainMismatch(
  error: unknown,
  fn: LoadedFunction,
  argumentsOf: (row: number) => readonly unknown[],
): unknown {
  if (!(error instanceof ValueMismatch)) return error;
  return wrongResult(fn, argumentsOf(error.row), error.message);
}

export function wrongResult(
  fn: LoadedFunction,
  args: readonly unknown[],
  problem: string,
): TaskFailure {
  return new TaskFailure(
    "ERR_VALUE_MISMATCH",
    `${describeCall(fn, args)} gave a result that does not fit "${fn.returns}". ${problem}`,
  );
}

/** Adds the running functions' names to one of our errors that has none. */
export function attribute(error: unknown, names: string): unknown {
  if (error instanceof TaskFailure || !(error instanceof SparkNodeError)) return error;
  return new TaskFailure(error.code, `In ${names}: ${error.message}`);
}

/** An error's name, message, the user's own stack frames and its causes. Never throws. */
export function describeThrown(thrown: unknown, depth = 0): string {
  try {
    if (!types.isNativeError(thrown) && !(thrown instanceof Error)) {
      return describeValue(thrown, MAX_MESSAGE_LENGTH);
    }
    const message = String(thrown.message);
    const cut = message.length > MAX_MESSAGE_LENGTH ? "…" : "";
    const heading = `${thrown.name}: ${message.slice(0, MAX_MESSAGE_LENGTH)}${cut}`;
    const hasCause = thrown.cause !== undefined && depth < MAX_CAUSES;
    const cause = hasCause ? [`Caused by ${describeThrown(thrown.cause, depth + 1)}`] : [];
    return (
      [heading, ...userStack(String(thrown.stack)), ...cause].join("\n") +
      (depth === 0 ? projectAdvice(thrown) : "")
    );
  } catch {
    return "a value that cannot be shown";
  }
}

/** Stands in an error for an argument that is too big or too lazy to show. */
export class Placeholder {
  constructor(readonly text: string) {}
}

export function describeCall(fn: LoadedFunction, args: readonly unknown[]): string {
  const shown = args.map((value) =>
    value instanceof Placeholder ? value.text : describeValue(value, MAX_ARGUMENT_LENGTH),
  );
  return `${fn.name}(${shown.join(", ")})`;
}

function nullAdvice(fn: LoadedFunction, args: readonly unknown[]): string {
  const position = args.indexOf(null);
  if (position < 0 || !KINDS_WITH_SKIP_NULLS.includes(fn.kind)) return "";
  return (
    `\nArgument ${position + 1} was null. Handle null in the function, or set ` +
    "{ skipNulls: true } so that it is not called for such rows."
  );
}
