import { randomUUID } from "node:crypto";
import { SparkNodeError } from "../../errors.js";
import { noteCaller } from "../caller-stack.js";
import type { AsyncCall } from "../gateway/gateway.js";
import { invalidArgument } from "../invalid-argument.js";
import { currentBatch } from "./batch-scope.js";
import type { Driver } from "./driver.js";
import { onInterrupt } from "./interrupts.js";

export interface ActionOptions {
  /** Aborting it cancels the action's Spark jobs, and rejects the action with `ERR_CANCELLED`. */
  readonly signal?: AbortSignal;
}

/** Work that may run Spark jobs. It has a JVM thread of its own, whose jobs carry its tag. */
export interface Action {
  readonly call: AsyncCall;
  /** For other work that waits on the action's jobs. Like `call`, it rejects on cancellation. */
  wait<T>(work: Promise<T>): Promise<T>;
  end(): void;
}

const CANCEL_AGAIN_MS = 200;

export async function runAction<T>(
  driver: Driver,
  name: string,
  options: ActionOptions | undefined,
  perform: (action: Action) => Promise<T>,
): Promise<T> {
  // An error that is made after a wait on a socket has no frame of the user's.
  const fromCaller = noteCaller();
  let action: Action | undefined;
  try {
    action = await startAction(driver, name, options);
    return await perform(action);
  } catch (error) {
    throw fromCaller(error);
  } finally {
    action?.end();
  }
}

export async function startAction(
  driver: Driver,
  name: string,
  options: ActionOptions = {},
): Promise<Action> {
  const scope = currentBatch();
  const signals = [signalOf(name, options) ?? [], scope?.signal ?? []].flat();
  const aborted = (): AbortSignal | undefined => signals.find((signal) => signal.aborted);
  if (aborted()) throw cancelled(name, aborted()?.reason);
  const { gateway, context } = driver;
  const tag = `spark-node-${randomUUID()}`;
  const connection = await gateway.connect();
  let lastWork: Promise<unknown> = Promise.resolve();

  const wait = <T>(work: Promise<T>): Promise<T> =>
    new Promise((resolve, reject) => {
      const cancel = (reason: unknown): void => {
        reject(cancelled(name, reason));
        cancelJobsUntil(driver, tag, lastWork);
      };
      const abort = (): void => cancel(aborted()?.reason);
      // A streaming query runs until it is stopped, and so do the actions of its foreachBatch.
      const stopListening = onInterrupt(() => scope ?? cancel("SIGINT"));
      for (const signal of signals) signal.addEventListener("abort", abort);
      lastWork = work.then(resolve, reject).finally(() => {
        stopListening();
        for (const signal of signals) signal.removeEventListener("abort", abort);
      });
      if (aborted()) abort();
    });

  if (scope) await connection.call(scope.batch, "adoptThread");
  await connection.call(gateway.class(driver.api.sessionClass), "setActiveSession", driver.session);
  await connection.call(context, "addJobTag", tag);
  await connection.call(context, "setInterruptOnCancel", true);
  await connection.call(context, "setCallSite", name);
  return {
    call: (target, method, ...args) =>
      aborted()
        ? Promise.reject(cancelled(name, aborted()?.reason))
        : wait(connection.call(target, method, ...args)),
    wait,
    end() {
      void lastWork.then(connection.close);
      driver.accumulators.tallies.tell(name);
    },
  };
}

function signalOf(name: string, options: ActionOptions): AbortSignal | undefined {
  const isOptions = typeof options === "object" && options !== null && !("aborted" in options);
  if (isOptions && (options.signal === undefined || options.signal instanceof AbortSignal)) {
    return options.signal;
  }
  throw invalidArgument(`${name}() takes options such as { signal }, with an AbortSignal`, options);
}

/** Spark cancels only the jobs that it has at the time, and a query may yet submit more. */
function cancelJobsUntil({ gateway, context }: Driver, tag: string, ended: Promise<unknown>): void {
  // If the JVM cannot be reached, its jobs have ended too.
  const cancel = (): void =>
    void gateway.callAsync(context, "cancelJobsWithTag", tag).catch(() => undefined);
  const timer = setInterval(cancel, CANCEL_AGAIN_MS);
  void ended.then(() => clearInterval(timer));
  cancel();
}

function cancelled(name: string, cause: unknown): SparkNodeError {
  const error = new SparkNodeError("ERR_CANCELLED", `${name}() was cancelled.`, { cause });
  // The name by which Node's own cancellations are known.
  error.name = "AbortError";
  return error;
}
