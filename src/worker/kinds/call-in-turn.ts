import { inRowLoop, ownTime, stopClockFor, Try } from "../tries/current-try.js";
import { timedOut } from "../tries/failed-row.js";
import type { Begun } from "../tries/scheduler.js";
import type { Stretch } from "../tries/stretch.js";
import { runWithin, sliceFor } from "../tries/time-limit.js";
import { rowWatch } from "../watch/row-watch.js";
import { MAX_RESULT_BYTES, rowLoop, type LoopExit, type RowLoop } from "./row-loop.js";

type Exit = LoopExit & { readonly try?: Try };

/**
 * Calls a function on one row after another, which is the quickest way. Gives the call
 * at which the scheduler must take over: one that gave a promise, or that is to be tried again.
 */
export function callInTurn(stretch: Stretch): Begun | undefined {
  const { fn, unreadable, length: end } = stretch;
  const { timeout, retries } = fn.policy ?? {};
  const loop = rowLoop(fn, stretch.values.length, rowWatch.isOn);
  // Rows whose arguments could not be read, last first.
  const unread = [...unreadable.keys()].sort((a, b) => b - a);

  while (stretch.next < end && !(stretch.size > MAX_RESULT_BYTES)) {
    if (stretch.next === unread.at(-1)) {
      stretch.passOver(unread.pop() as number);
      stretch.next++;
      continue;
    }
    const stop = Math.min(end, unread.at(-1) ?? end);
    rowWatch.inLoop = stretch;
    const exit: Exit =
      timeout === undefined
        ? loop(fn.fn, stretch, stop, fn.keeper, inRowLoop)
        : runTimed(loop, stretch, stop, timeout);
    rowWatch.inLoop = undefined;
    const { row } = exit;
    [stretch.next, stretch.size] = [row, exit.size];
    if (exit.reason === "done") continue;
    stretch.next++;
    if (exit.reason === "promised") return { row, promise: exit.value, try: exit.try };
    const thrown = exit.reason === "threw" ? exit.value : exit.try?.reason;
    if (retries) return { row, thrown };
    stretch.fail(row, thrown);
  }
  return undefined;
}

function runTimed(loop: RowLoop, stretch: Stretch, end: number, timeout: number): Exit {
  const { fn, tally, next, size } = stretch;
  const [start, slice] = [performance.now(), sliceFor(timeout)];
  const control = Object.assign(inRowLoop, {
    isRunning: true,
    row: next,
    made: undefined as typeof inRowLoop.made,
    until: start + slice,
  });
  const outcome: { exit?: LoopExit } = {};
  runWithin(
    timeout + slice,
    () => void (outcome.exit = loop(fn.fn, stretch, end, fn.keeper, control)),
  );
  control.isRunning = false;
  const now = performance.now();
  stopClockFor(now - start);

  const exit: LoopExit = outcome.exit ?? { reason: "late", row: control.row, size };
  const isCurrent = control.made?.row === exit.row;
  if (!isCurrent || exit.reason === "threw") control.made?.try.end();
  const current = (isCurrent && control.made?.try) || new Try();
  if (exit.reason === "promised") current.deadline = ownTime() + timeout - (now - exit.began);
  if (exit.reason === "late") {
    tally.hasTimedOut = true;
    current.end(timedOut(timeout));
  }
  return { ...exit, try: current };
}
