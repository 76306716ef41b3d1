import { describeThrown, TaskFailure } from "./failure.js";
import { tryOf } from "./tries/current-try.js";

/** Turns what user code does outside any call of ours into the failure of the running task. */
export class StrayErrors {
  /** The function that last ran, which is the best guess at the cause. */
  functionName = "The function";
  /** Whether something was thrown while no task ran. Such a worker is not reused. */
  hasLateError = false;
  #fail: ((error: TaskFailure) => void) | undefined;

  constructor(onLateError: (description: string) => void) {
    const report = (thrown: unknown, what: string, isLate = false): void => {
      const message = `${this.functionName} ${what}: ${describeThrown(thrown)}`;
      if (this.#fail && !isLate) return this.#fail(new TaskFailure("ERR_FUNCTION_FAILED", message));
      this.hasLateError = true;
      onLateError(message);
    };
    process.on("uncaughtException", (thrown) => report(thrown, "threw from a timer or callback"));
    // What a try does after its timeout is no part of any row.
    process.on("unhandledRejection", (thrown, promise) =>
      report(thrown, "left a rejection unhandled", tryOf(promise)?.reason !== undefined),
    );
    // The event loop is empty, so nothing is left that could ever settle the function's promise.
    process.on("beforeExit", () => {
      const message =
        `${this.functionName} is waiting on a promise that can never settle: no timer, socket or ` +
        "request is pending. Check that every path of it resolves or rejects.";
      this.#fail?.(new TaskFailure("ERR_NEVER_SETTLES", message));
    });
  }

  /** Settles as `work` does, unless a stray error comes first. */
  watch<T>(work: Promise<T>): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      this.#fail = reject;
      work.then(resolve, reject);
    }).finally(() => (this.#fail = undefined));
  }
}
