import { AsyncLocalStorage } from "node:async_hooks";
import { findTrySignalsWith, taskSignal } from "../../functions/call-signal.js";

/** One call of a function that has a timeout. */
export class Try {
  isOver = false;
  /** Set once it has passed its timeout. */
  reason: Error | undefined;
  /** On the clock of `ownTime`. */
  deadline = Infinity;
  #controller: AbortController | undefined;

  get signal(): AbortSignal {
    this.#controller ??= new AbortController();
    if (this.reason) this.#controller.abort(this.reason);
    else if (!this.isOver) taskSignal().addEventListener("abort", this.#abort);
    return this.#controller.signal;
  }

  end(reason?: Error): void {
    [this.isOver, this.reason] = [true, reason];
    if (!this.#controller) return;
    taskSignal().removeEventListener("abort", this.#abort);
    if (reason) storage.run(this, () => this.#controller?.abort(reason));
  }

  readonly #abort = (): void => this.#controller?.abort();
}

const storage = new AsyncLocalStorage<Try | undefined>();

/** The row loop makes a `Try` only for a call that asks for its signal. */
export const inRowLoop: { isRunning: boolean; row: number; made?: { row: number; try: Try } } = {
  isRunning: false,
  row: 0,
};

findTrySignalsWith(() => {
  if (!inRowLoop.isRunning) return storage.getStore()?.signal;
  if (inRowLoop.made?.row !== inRowLoop.row) {
    inRowLoop.made?.try.end();
    inRowLoop.made = { row: inRowLoop.row, try: new Try() };
  }
  return inRowLoop.made.try.signal;
});

/** All that `work` starts, at once or later, is part of the try. */
export function within<T>(current: Try | undefined, work: () => T): T {
  return storage.run(current, work);
}

export function currentTry(): Try | undefined {
  return storage.getStore();
}

/** Following tries slows every promise, so it ends with the task that needed it. */
export function forgetTries(): void {
  storage.disable();
}

let timeInCalls = 0;

/** A clock that stands still while some call has the thread, so that none uses up another's time. */
export function ownTime(): number {
  return performance.now() - timeInCalls;
}

export function stopClockFor(milliseconds: number): void {
  timeInCalls += milliseconds;
}
