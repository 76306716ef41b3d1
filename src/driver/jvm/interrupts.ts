// Signals are handled only while an action is waiting. At other times the thread may be blocked,
// where no handler could run; the signal then ends the process, and the JVM follows by itself.
import { constants } from "node:os";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const waiting = new Set<() => void>();

/** Calls `cancel` at a Ctrl-C that the job handles itself. The result undoes this. */
export function onInterrupt(cancel: () => void): () => void {
  waiting.add(cancel);
  for (const signal of SIGNALS) {
    if (!process.listeners(signal).includes(handle)) process.prependOnceListener(signal, handle);
  }
  return () => {
    waiting.delete(cancel);
    if (waiting.size === 0) for (const signal of SIGNALS) process.off(signal, handle);
  };
}

function handle(signal: NodeJS.Signals): void {
  // Exiting stops Spark, which cancels its jobs, and waits until the JVM has gone.
  if (process.listenerCount(signal) === 0) process.exit(128 + constants.signals[signal]);
  if (signal === "SIGINT") for (const cancel of waiting) cancel();
}
