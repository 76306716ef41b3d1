import { setMaxListeners } from "node:events";

let ofTry: (() => AbortSignal | undefined) | undefined;
let ofTask: AbortController | undefined;

/**
 * Aborted when the current try passes its `timeout`, or when the task ends. Give it to `fetch` and
 * its kin. In a local call it is never aborted.
 */
export function callSignal(): AbortSignal {
  return ofTry?.() ?? taskSignal();
}

export function taskSignal(): AbortSignal {
  if (!ofTask) setMaxListeners(0, (ofTask = new AbortController()).signal);
  return ofTask.signal;
}

/** The worker says here how to find the signal of a try that has a timeout. */
export function findTrySignalsWith(find: () => AbortSignal | undefined): void {
  ofTry = find;
}

export function abortTaskSignal(): void {
  const ended = ofTask;
  ofTask = undefined;
  ended?.abort();
}
