import { executionAsyncId } from "node:async_hooks";
import type { Session } from "node:inspector";
import { continuation, leaveContinuation, ownTime } from "../tries/current-try.js";
import type { TaskTries } from "../tries/task-tries.js";

/** Code that has had the thread for less than this is about to give it back by itself. */
const LEAST_HELD_MS = 50;
/** How far past its timeout a call may hold the thread where only ending the worker can stop it. */
const GRACE_MS = 10_000;

let session: Session | undefined;

/**
 * Runs inside an interrupt of the main thread. Stops a loop or a pattern that a try has entered after
 * an `await`, and gives false if one holds the thread that cannot be stopped.
 */
export function stopOverdue(tries: TaskTries): boolean {
  const running = continuation();
  // With async hooks on, as some monitoring agents have them, Node would abort.
  if (running && executionAsyncId() === 0) {
    const { attempt, held } = running;
    // What a try leaves running may be shared, as a connection pool is.
    const isOverdue = attempt.isOver
      ? attempt.reason !== undefined && held > GRACE_MS
      : ownTime() > attempt.deadline;
    if (!isOverdue || held < LEAST_HELD_MS) return true;
    leaveContinuation();
    for (const { scheduler } of tries.all) scheduler.doubtAllBut(attempt);
    if (!session) (session = new (process.getBuiltinModule("node:inspector").Session)()).connect();
    session.post("Runtime.terminateExecution");
    return true;
  }
  // Had the event loop turned, the try would be over. Another function may have the thread by right.
  const [only, ...others] = tries.all;
  return others.length > 0 || !only?.scheduler.isOverdueBy(GRACE_MS);
}
