/** Timers come late, and this much of the lateness is made up. */
const CATCH_UP_MS = 20;

/** Spaces the starts of tries evenly. */
export class Pacer {
  readonly #gap: number;
  #next: number | undefined;

  constructor(perSecond: number) {
    this.#gap = 1000 / perSecond;
  }

  /** Takes a turn and gives 0, or else gives the milliseconds until there is one. */
  take(): number {
    const now = performance.now();
    const due = this.#next ?? now;
    if (now < due) return due - now;
    this.#next = Math.max(due, now - CATCH_UP_MS) + this.#gap;
    return 0;
  }
}
