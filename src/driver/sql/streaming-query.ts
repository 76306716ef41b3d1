import type { JavaObject } from "../gateway/gateway.js";
import { runAction, type ActionOptions } from "../jvm/action.js";
import type { Driver } from "../jvm/driver.js";

// Nothing interrupts the JVM's wait, so it is made in short turns.
const WAIT_TURN_MS = 250n;

/** A running structured streaming query. */
export class StreamingQuery {
  readonly #driver: Driver;
  readonly #query: JavaObject;

  constructor(driver: Driver, query: JavaObject) {
    this.#driver = driver;
    this.#query = query;
  }

  get id(): string {
    return this.#query.call("id").call<string>("toString");
  }
  get name(): string | null {
    return this.#query.call<string | null>("name");
  }
  get isActive(): boolean {
    return this.#query.call<boolean>("isActive");
  }
  /** Spark's report on the latest batch, or null before the first. */
  get lastProgress(): Record<string, unknown> | null {
    const progress = this.#query.call<JavaObject | null>("lastProgress");
    return progress && (JSON.parse(progress.call<string>("json")) as Record<string, unknown>);
  }

  /** Resolves when the query stops, and rejects if it fails. Cancelling ends only the wait. */
  awaitTermination(options?: ActionOptions): Promise<void> {
    return runAction(this.#driver, "awaitTermination", options, async ({ call }) => {
      while (!(await call<boolean>(this.#query, "awaitTermination", WAIT_TURN_MS)));
    });
  }

  /** Resolves once all the data that the sources have now has been processed. */
  processAllAvailable(options?: ActionOptions): Promise<void> {
    return this.#action("processAllAvailable", options);
  }

  stop(): Promise<void> {
    return this.#action("stop");
  }

  async #action(method: string, options?: ActionOptions): Promise<void> {
    await runAction(this.#driver, method, options, ({ call }) => call(this.#query, method));
  }
}
