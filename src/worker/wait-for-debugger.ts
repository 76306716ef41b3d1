import { writeSync } from "node:fs";

let hasWaited = false;

/** Whether a debugger was waited for, and so expects a pause in which to set its breakpoints. */
export function hasWaitedForDebugger(): boolean {
  return hasWaited;
}

/** Opens the inspector on loopback, and blocks until a debugger says to run. */
export function waitForDebugger(port: number): void {
  const inspector = process.getBuiltinModule("node:inspector");
  if (!inspector.url()) inspector.open(port, "127.0.0.1");
  // Another worker of this executor may have the port.
  if (!inspector.url()) inspector.open(0, "127.0.0.1");
  writeSync(2, `spark-node worker ${process.pid} is waiting for a debugger.\n`);
  inspector.waitForDebugger();
  hasWaited = true;
}
