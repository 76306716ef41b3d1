import { promiseHooks } from "node:v8";
import { knowTries, taskSignal } from "../../functions/call-signal.js";

/** One call of a function that has a timeout. */
export class Try {
  isOver = false;
  /** Set once it has passed its timeout. */
  reason: Error | undefined;
  /** On the clock of `ownTime`. */
  deadline = Infinity;
  /** Set if V8 may have dropped its next step, as it stopped another try. */
  mayBeLost = false;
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
    if (reason) within(this, () => this.#controller?.abort(reason));
  }

  readonly #abort = (): void => this.#controller?.abort();
}

/** The row loop makes a `Try` only for a call that asks for its signal, or makes a promise. */
export const inRowLoop: { isRunning: boolean; row: number; made?: { row: number; try: Try } } = {
  isRunning: false,
  row: 0,
};

const TRY = Symbol("spark-node.try");
type Tagged = Promise<unknown> & { [TRY]?: Try };

let current: Try | undefined;
/** When a promise's continuation took the thread for `current`. */
let resumedAt: number | undefined;
let stopHooks: (() => void) | undefined;
let timeInCalls = 0;

knowTries({
  signal: () => currentTry()?.signal,
  outside(work) {
    const { isRunning } = inRowLoop;
    inRowLoop.isRunning = false;
    try {
      return within(undefined, work);
    } finally {
      inRowLoop.isRunning = isRunning;
    }
  },
});

function currentTry(): Try | undefined {
  if (!inRowLoop.isRunning) return current;
  if (inRowLoop.made?.row !== inRowLoop.row) {
    inRowLoop.made?.try.end();
    inRowLoop.made = { row: inRowLoop.row, try: new Try() };
  }
  return inRowLoop.made.try;
}

/** The promises that `work` makes, and those that follow from them, are part of the try. */
export function within<T>(attempt: Try | undefined, work: () => T): T {
  const outer = current;
  current = attempt;
  try {
    return work();
  } finally {
    current = outer;
  }
}

export function tryOf(promise: Tagged): Try | undefined {
  return promise[TRY];
}

/** AsyncLocalStorage would do, but on Node 20 and 22 it cannot outlive a continuation that is stopped. */
export function followTries(): void {
  stopHooks ??= promiseHooks.createHook({
    init(promise: Tagged) {
      const attempt = currentTry();
      if (attempt) promise[TRY] = attempt;
    },
    before(promise: Tagged) {
      current = promise[TRY];
      resumedAt = current && performance.now();
    },
    after: leaveContinuation,
  }) as () => void;
}

/** Following tries slows every promise, so it ends with the task that needed it. */
export function forgetTries(): void {
  stopHooks?.();
  stopHooks = current = resumedAt = undefined;
}

/** The try whose code has the thread after an `await`, and for how many milliseconds it has had it. */
export function continuation(): { attempt: Try; held: number } | undefined {
  return current && resumedAt !== undefined
    ? { attempt: current, held: performance.now() - resumedAt }
    : undefined;
}

export function leaveContinuation(): void {
  const running = continuation();
  current = resumedAt = undefined;
  if (!running) return;
  stopClockFor(running.held);
  running.attempt.deadline -= running.held;
}

/** A clock that stands still while some call has the thread, so that none uses up another's time. */
export function ownTime(): number {
  return performance.now() - timeInCalls;
}

export function stopClockFor(milliseconds: number): void {
  timeInCalls += milliseconds;
}
