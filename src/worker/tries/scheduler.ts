import { isList } from "../../columns/write/shapes.js";
import type { TryPolicy } from "../../protocol/try-policy.js";
import type { LoadedFunction } from "../code/load-function.js";
import { functionFailed, Placeholder } from "../failure.js";
import { isSkipped } from "../kinds/arguments.js";
import { MAX_RESULT_BYTES } from "../kinds/row-loop.js";
import { ownTime, stopClockFor, Try, within } from "./current-try.js";
import { timedOut, WrongCount } from "./failed-row.js";
import type { Pacer } from "./pacer.js";
import type { Stretch } from "./stretch.js";
import type { Tally } from "./tally.js";
import { runWithin } from "./time-limit.js";

/** With a policy, synchronous calls give way this often, so that timers and a cancellation are seen. */
const LONGEST_ROUND_MS = 50;
const WAIT_MS = { first: 100, longest: 30_000 };

/** A call that the row loop has begun. */
export type Begun = { readonly row: number; readonly try?: Try } & (
  { readonly promise: PromiseLike<unknown> } | { readonly thrown: unknown }
);

interface Job {
  readonly stretch: Stretch;
  /** Its units that have no outcome yet. */
  open: number;
  resolve(): void;
  reject(error: unknown): void;
}

/** What one call is made for: a row, or for a `batchUdf` several. */
interface Unit {
  readonly job: Job;
  readonly rows: readonly number[];
  retries: number;
  /** Whether the function has had these rows' arguments. */
  wasCalled: boolean;
  /** Whether it has had a further try for one that another row may have spoilt. */
  wasSpared?: boolean;
  try?: Try;
}

export interface SchedulerOptions {
  readonly pacer: Pacer | undefined;
  /** Told when more calls could be in flight than there are rows left. */
  onStarving(): void;
  /** Told when a try with a timeout goes on after its call has returned. */
  onTimedPromise(): void;
}

/**
 * Keeps `concurrency` calls of one function in flight, across all of a task's batches. A unit that
 * waits for a retry keeps its place, so a service that is failing gets fewer calls.
 */
export class Scheduler {
  readonly #policy: TryPolicy;
  readonly #jobs: Job[] = [];
  /** Retries that are due, and the halves of failed batches. They go before new rows. */
  readonly #due: Unit[] = [];
  readonly #flying = new Set<Unit>();
  readonly #timers = new Set<NodeJS.Timeout>();
  #waiting = 0;
  #calling: Unit | undefined;
  #isPumpDue = false;
  #isSweepDue = false;
  #isPaced = false;
  #ending: { readonly error: unknown } | undefined;

  constructor(
    private readonly fn: LoadedFunction,
    private readonly tally: Tally,
    private readonly options: SchedulerOptions,
  ) {
    this.#policy = fn.policy ?? {};
  }

  get isIdle(): boolean {
    return this.#jobs.length === 0;
  }

  /** Resolves once each row before `stretch.next` has an outcome. That is all, unless they are very large. */
  run(stretch: Stretch, begun?: Begun): Promise<void> {
    return new Promise((resolve, reject) => {
      const job: Job = { stretch, open: begun ? 1 : 0, resolve, reject };
      this.#jobs.push(job);
      if (this.#ending) return this.end(this.#ending.error);
      this.#guard(() => {
        const unit: Unit | undefined = begun && {
          job,
          rows: [begun.row],
          retries: 0,
          wasCalled: true,
          try: begun.try,
        };
        if (unit && begun && "promise" in begun) this.#follow(unit, begun.promise);
        else if (unit && begun && "thrown" in begun) this.#failed(unit, begun.thrown);
        this.#apart(() => this.#pump());
      });
    });
  }

  /** Ends every wait at once, and starts nothing more. */
  end(error: unknown): void {
    this.#ending ??= { error };
    for (const timer of this.#timers) clearTimeout(timer);
    for (const job of this.#jobs.splice(0)) job.reject(this.#ending.error);
  }

  /** The rows of the call that has the thread, or else of the one that has been in flight longest. */
  busiest(
    current: Try | undefined,
  ): { stretch: Stretch; rows: readonly number[]; hasThread: boolean } | undefined {
    const flying = [...this.#flying];
    const running = this.#calling ?? flying.find((it) => current && it.try === current);
    const unit = running ?? flying.at(0);
    return unit && { stretch: unit.job.stretch, rows: unit.rows, hasThread: unit === running };
  }

  doubtAllBut(stopped: Try): void {
    for (const { try: other } of this.#flying)
      if (other && other !== stopped) other.mayBeLost = true;
  }

  isOverdueBy(milliseconds: number): boolean {
    return [...this.#flying].some(
      (unit) => unit.try && ownTime() > unit.try.deadline + milliseconds,
    );
  }

  #guard(work: () => void): void {
    try {
      if (!this.#ending) work();
    } catch (error) {
      this.end(error);
    }
  }

  /** Stopping a try drops the promise steps queued behind it, so the task's own never share its turn. */
  #apart(work: () => void): void {
    if (this.#policy.timeout === undefined) work();
    else setImmediate(() => this.#guard(work));
  }

  #after(milliseconds: number, work: () => void): void {
    const timer = setTimeout(() => (this.#timers.delete(timer), this.#guard(work)), milliseconds);
    this.#timers.add(timer);
  }

  /** Outcomes that arrive together are followed by one round of starts. */
  #pumpSoon(): void {
    if (this.#isPumpDue) return;
    this.#isPumpDue = true;
    setImmediate(() => ((this.#isPumpDue = false), this.#guard(() => this.#pump())));
  }

  #pump(): void {
    this.#startAll();
    for (const job of this.#jobs.filter((it) => it.open === 0 && !hasMore(it.stretch))) {
      this.#jobs.splice(this.#jobs.indexOf(job), 1);
      this.#apart(() => job.resolve());
    }
    const busy = this.#flying.size + this.#waiting;
    const hasRows =
      this.#due.length > 0 || this.#jobs.some(({ stretch }) => stretch.next < stretch.length);
    if (busy > 0 && busy < this.fn.concurrency && !hasRows)
      this.#apart(() => this.options.onStarving());
  }

  #startAll(): void {
    const until = performance.now() + LONGEST_ROUND_MS;
    const { concurrency } = this.fn;
    while (this.#flying.size + this.#waiting < concurrency && !this.#isPaced) {
      const unit = this.#due.shift() ?? this.#nextUnit();
      if (!unit) return;
      const wait = this.options.pacer?.take() ?? 0;
      if (wait > 0) {
        this.#due.unshift(unit);
        this.#isPaced = true;
        return this.#after(wait, () => ((this.#isPaced = false), this.#pump()));
      }
      this.#start(unit);
      if (this.fn.policy && performance.now() > until) return this.#pumpSoon();
    }
  }

  #nextUnit(): Unit | undefined {
    for (const job of this.#jobs) {
      const { stretch } = job;
      const rows: number[] = [];
      while (rows.length < (this.#policy.size ?? 1) && hasMore(stretch)) {
        const row = stretch.next++;
        if (stretch.passOver(row)) continue;
        if (this.fn.skipNulls && isSkipped(this.fn, stretch.argumentsAt(row)))
          stretch.results[row] = null;
        else rows.push(row);
      }
      if (rows.length === 0) continue;
      job.open++;
      return { job, rows, retries: 0, wasCalled: false };
    }
    return undefined;
  }

  #start(unit: Unit): void {
    const { stretch } = unit.job;
    const { size, timeout } = this.#policy;
    if (unit.wasCalled) stretch.renew(unit.rows);
    unit.wasCalled = true;
    const args =
      size === undefined
        ? stretch.argumentsAt(unit.rows[0])
        : stretch.values.map((column) => unit.rows.map((row) => column[row]));
    const call = this.fn.fn as (...args: unknown[]) => unknown;
    let result: unknown;
    let isPromise: boolean;
    this.#calling = unit;
    try {
      result =
        timeout === undefined ? call(...args) : this.#callTimed(unit, timeout, () => call(...args));
      isPromise = typeof (result as PromiseLike<unknown> | undefined)?.then === "function";
    } catch (thrown) {
      return this.#failed(unit, thrown);
    } finally {
      this.#calling = undefined;
    }
    if (isPromise) this.#follow(unit, result as PromiseLike<unknown>);
    else this.#succeeded(unit, result);
  }

  #callTimed(unit: Unit, timeout: number, call: () => unknown): unknown {
    const current = (unit.try = new Try());
    const start = performance.now();
    let result: unknown;
    let isInTime: boolean;
    try {
      isInTime = within(current, () => runWithin(timeout, () => void (result = call())));
    } finally {
      const spent = performance.now() - start;
      stopClockFor(spent);
      current.deadline = ownTime() + timeout - spent;
    }
    if (isInTime) return result;
    throw this.#expire(unit, timeout);
  }

  #expire({ try: current }: Unit, timeout: number): Error {
    const error = timedOut(timeout);
    this.tally.hasTimedOut = true;
    current?.end(error);
    return error;
  }

  #follow(unit: Unit, promise: PromiseLike<unknown>): void {
    const current = unit.try;
    const land = (settle: () => void): void => {
      // The result of a try that has timed out is dropped.
      if (current?.isOver) return;
      this.#flying.delete(unit);
      this.#guard(settle);
      this.#pumpSoon();
    };
    this.#flying.add(unit);
    Promise.resolve(promise).then(
      (result) => land(() => this.#succeeded(unit, result)),
      (thrown) => land(() => this.#failed(unit, thrown)),
    );
    if (!current) return;
    this.options.onTimedPromise();
    this.#sweepAt(current.deadline);
  }

  #sweepAt(deadline: number): void {
    if (this.#isSweepDue) return;
    this.#isSweepDue = true;
    // Answers that have arrived meanwhile are read before the immediate runs.
    this.#after(Math.max(deadline - ownTime(), 1), () =>
      setImmediate(() => this.#guard(() => this.#sweep())),
    );
  }

  #sweep(): void {
    this.#isSweepDue = false;
    let nearest = Infinity;
    for (const unit of [...this.#flying]) {
      const { deadline, mayBeLost } = unit.try as Try;
      if (deadline > ownTime()) {
        nearest = Math.min(nearest, deadline);
        continue;
      }
      this.#flying.delete(unit);
      const error = this.#expire(unit, this.#policy.timeout as number);
      if (mayBeLost && !unit.wasSpared) this.#due.push(Object.assign(unit, { wasSpared: true }));
      else this.#failed(unit, error);
    }
    if (nearest < Infinity) this.#sweepAt(nearest);
    this.#pump();
  }

  #succeeded(unit: Unit, result: unknown): void {
    const { job, rows } = unit;
    unit.try?.end();
    if (this.#policy.size === undefined) job.stretch.succeed(rows[0], result);
    else if (isList(result) && result.length === rows.length)
      rows.forEach((row, at) => job.stretch.succeed(row, result[at]));
    else return this.#giveUp(unit, new WrongCount(result, rows.length));
    job.open--;
  }

  #failed(unit: Unit, thrown: unknown): void {
    if (!unit.try?.isOver) unit.try?.end();
    if (unit.retries >= (this.#policy.retries ?? 0) || !this.#mayRetry(thrown))
      return this.#giveUp(unit, thrown);
    const wait =
      Math.min(WAIT_MS.first * 2 ** unit.retries++, WAIT_MS.longest) * (0.5 + Math.random() / 2);
    this.tally.retries++;
    this.#waiting++;
    this.#after(wait, () => {
      this.#waiting--;
      this.#due.push(unit);
      this.#pump();
    });
  }

  #mayRetry(thrown: unknown): boolean {
    try {
      return this.fn.retryIf ? Boolean(this.fn.retryIf(thrown)) : true;
    } catch (error) {
      throw functionFailed(
        { ...this.fn, name: `The retryIf of ${this.fn.name}` },
        [new Placeholder("error")],
        error,
      );
    }
  }

  /** A batch is halved until its bad rows stand alone. */
  #giveUp({ job, rows }: Unit, thrown: unknown): void {
    const middle = rows.length >> 1;
    if (middle === 0) job.stretch.fail(rows[0], thrown);
    else
      this.#due.unshift(
        ...[rows.slice(0, middle), rows.slice(middle)].map((half) => ({
          job,
          rows: half,
          retries: 0,
          wasCalled: true,
        })),
      );
    job.open += middle === 0 ? -1 : 1;
  }
}

function hasMore({ next, length, size }: Stretch): boolean {
  return next < length && !(size > MAX_RESULT_BYTES);
}
