// What can still call user code after a task has ended. An idle socket cannot, by itself.
const PENDING = /^(Timeout|Immediate|ProcessWrap|ConnectWrap|FSReq|GetAddrInfo|MessagePort)/;

let kept = 0;

/** How many timers, requests and child processes are pending, apart from those kept on purpose. */
function countPendingWork(): number {
  return process.getActiveResourcesInfo().filter((name) => PENDING.test(name)).length - kept;
}

/** What `start` leaves pending belongs to the worker and not to a task: a module's timer, say. */
export function keepWorkStartedBy<T>(start: () => T): T {
  const before = countPendingWork();
  const result = start();
  const started = countPendingWork() - before;
  kept += Math.max(0, started);
  return result;
}

/** The same, for work that takes a while and has the worker to itself. */
export async function keepWorkStartedWhile<T>(work: () => Promise<T>): Promise<T> {
  const before = countPendingWork();
  const result = await work();
  // A request that has just ended is still listed until the event loop turns.
  await new Promise((resolve) => setImmediate(resolve));
  const started = countPendingWork() - before;
  kept += Math.max(0, started);
  return result;
}

/** Forgets kept work that has since finished, so that it cannot hide what a later task leaves. */
export function measurePendingWork(): number {
  const count = countPendingWork();
  kept += Math.min(0, count);
  return Math.max(0, count);
}
