import type { AsyncCall, JavaObject } from "../gateway/gateway.js";
import { hasCode } from "../has-code.js";
import { runAction, type ActionOptions } from "../jvm/action.js";
import { batchScopes } from "../jvm/batch-scope.js";
import type { Driver } from "../jvm/driver.js";
import type { BatchSink } from "./batch-sink.js";

// Nothing interrupts the JVM's wait, so it is made in short turns.
const WAIT_TURN_MS = 250n;

/** A running structured streaming query. */
export class StreamingQuery {
  readonly #driver: Driver;
  readonly #query: JavaObject;
  readonly #sink: BatchSink | undefined;
  #stopping: Promise<void> | undefined;

  constructor(driver: Driver, query: JavaObject, sink?: BatchSink) {
    this.#driver = driver;
    this.#query = query;
    this.#sink = sink;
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
    return this.#wait("awaitTermination", options, async (call) => {
      while (!(await call<boolean>(this.#query, "awaitTermination", WAIT_TURN_MS)));
    });
  }

  /** Resolves once all the data that the sources have now has been processed. */
  processAllAvailable(options?: ActionOptions): Promise<void> {
    return this.#wait("processAllAvailable", options, (call) =>
      call(this.#query, "processAllAvailable"),
    );
  }

  /** A batch that is under way is cancelled, and runs again when the query is restarted. */
  stop(): Promise<void> {
    // Even from a callback, this is no work of the query's, which it would cancel.
    const stopQuery = (): Promise<void> =>
      batchScopes.run(undefined, async () => {
        await runAction(this.#driver, "stop", undefined, ({ call }) => call(this.#query, "stop"));
      });
    return (this.#stopping = this.#sink?.stop(stopQuery) ?? stopQuery());
  }

  /** Spark has only the text of a callback's error, so the error itself takes the place of Spark's. */
  async #wait(
    name: string,
    options: ActionOptions | undefined,
    wait: (call: AsyncCall) => Promise<unknown>,
  ): Promise<void> {
    try {
      await runAction(this.#driver, name, options, ({ call }) => wait(call));
    } catch (error) {
      const isCancelled = hasCode(error, "ERR_CANCELLED");
      // A SIGINT listener that stops the query brings about just what is being waited for.
      if (isCancelled && (error as Error).cause === "SIGINT" && this.#stopping)
        await this.#stopping;
      else if (!this.#sink?.failure || isCancelled) throw error;
    }
    if (this.#sink?.failure) throw this.#sink.failure.error;
  }
}
