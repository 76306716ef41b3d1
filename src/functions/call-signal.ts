import { setMaxListeners } from "node:events";

/** What the worker knows of tries that have a timeout. */
interface Tries {
  signal(): AbortSignal | undefined;
  outside<T>(work: () => T): T;
}

let tries: Tries | undefined;
let ofTask: AbortController | undefined;

/**
 * Aborted when the current try passes its `timeout`, or when the task ends. Give it to `fetch` and
 * its kin. In a local call it is never aborted.
 */
export function callSignal(): AbortSignal {
  return tries?.signal() ?? taskSignal();
}

export function taskSignal(): AbortSignal {
  if (!ofTask) setMaxListeners(0, (ofTask = new AbortController()).signal);
  return ofTask.signal;
}

export function knowTries(given: Tries): void {
  tries = given;
}

/** For work that later rows rely on, which the timeout of the row that began it must not abort. */
export function outsideTry<T>(work: () => T): T {
  return tries ? tries.outside(work) : work();
}

export function abortTaskSignal(): void {
  const ended = ofTask;
  ofTask = undefined;
  ended?.abort();
}
