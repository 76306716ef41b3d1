import { createContext, Script, type Context } from "node:vm";

/** Each limited run starts a thread, which this many milliseconds of work make up for. */
const SLICE_MS = { least: 2, most: 50 };

let runner: { script: Script; context: Context } | undefined;

/** For how long a run may go on starting tries, so that the last has its whole `timeout`. */
export function sliceFor(timeout: number): number {
  return Math.min(Math.max(timeout / 10, SLICE_MS.least), SLICE_MS.most);
}

/** Runs synchronous work, and gives false if V8 had to stop it. No `finally` in it has then run. */
export function runWithin(milliseconds: number, work: () => void): boolean {
  runner ??= { script: new Script("work()"), context: createContext({}) };
  runner.context.work = work;
  try {
    runner.script.runInContext(runner.context, {
      timeout: Math.ceil(milliseconds),
      displayErrors: false,
    });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === "ERR_SCRIPT_EXECUTION_TIMEOUT")
      return false;
    throw error;
  } finally {
    runner.context.work = undefined;
  }
}
