import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { inspect } from "node:util";
import type { AsyncCall, JavaObject } from "../gateway/gateway.js";
import { hasCode } from "../has-code.js";
import { batchScopes, currentBatch, type BatchScope } from "../jvm/batch-scope.js";
import type { Driver } from "../jvm/driver.js";
import { newBindingObject } from "../jvm/operator.js";
import { analyzedPlan } from "./group-plans.js";
import { hasState, withWholeBatch } from "./stateful-batch.js";

export type BatchCallback = (dataset: JavaObject, batchId: bigint) => unknown;

/** How long `stop()` waits for a callback that is busy with something other than Spark. */
const STOP_GRACE_MS = 5000;

/** Calls a `foreachBatch` callback for each batch of one query. */
export class BatchSink {
  /** The function for Spark's own `foreachBatch`. */
  readonly exchange: JavaObject;
  /** What the callback threw, if that ended the query. */
  failure: { readonly error: unknown } | undefined;

  readonly #driver: Driver;
  readonly #callback: BatchCallback;
  readonly #stopping = new AbortController();
  #running: Promise<void> | undefined;

  constructor(driver: Driver, callback: BatchCallback) {
    this.#driver = driver;
    this.#callback = callback;
    this.exchange = newBindingObject(driver, "BatchExchange");
    setMaxListeners(0, this.#stopping.signal);
  }

  /** Fetches the query's batches until it ends. As a server's would, the wait keeps the job alive. */
  async serve(query: JavaObject): Promise<void> {
    const { gateway } = this.#driver;
    let connection: { call: AsyncCall; close(): void } | undefined;
    try {
      const { call } = (connection = await gateway.connect());
      for (let batch; (batch = await call<JavaObject | null>(this.exchange, "next", query));) {
        const released = call<boolean>(batch, "awaitRelease");
        this.#running = this.#run(query, batch);
        if (!(await Promise.race([released, this.#running.then(() => released)]))) break;
      }
    } catch (error) {
      if (isSessionOver(error)) return;
      // Or the query would wait for ever.
      this.failure ??= { error };
      await gateway.callAsync(query, "stop").catch(() => undefined);
    } finally {
      this.#abort();
      connection?.close();
    }
  }

  /** Cancels the callback's actions, runs `stopQuery`, and lets the callback wind up. */
  async stop(stopQuery: () => Promise<void>): Promise<void> {
    const isFromCallback = currentBatch()?.signal === this.#stopping.signal;
    this.#abort();
    await stopQuery();
    if (isFromCallback) return;
    const grace = new AbortController();
    const timeUp = sleep(STOP_GRACE_MS, undefined, grace).catch(() => undefined);
    await Promise.race([this.#running?.catch(() => undefined), timeUp]);
    grace.abort();
  }

  #abort(): void {
    this.#stopping.abort(new Error("The streaming query has stopped."));
  }

  async #run(query: JavaObject, batch: JavaObject): Promise<void> {
    const { signal } = this.#stopping;
    if (signal.aborted) return;
    const scope: BatchScope = { batch, signal, isOver: false };
    const failure = await batchScopes
      .run(scope, () => this.#callOn(batch))
      .catch((error: unknown) => ({ error }));
    // A callback may have swallowed its cancellation, so a stopped query's batch is never done.
    if (signal.aborted || !query.call<boolean>("isActive")) return;
    scope.isOver = true;
    if (failure) this.failure = failure;
    batch.call("finish", failure ? describeFailure(failure.error) : null);
  }

  async #callOn(batch: JavaObject): Promise<undefined> {
    const { gateway, api, session } = this.#driver;
    const id = batch.call<bigint>("id");
    // Spark gives a Dataset of the query's own session, whose views `spark.sql` would not see.
    const plan = analyzedPlan(batch.call("dataset"));
    const dataset = gateway.class(api.datasetClass).call("ofRows", session, plan);
    if (!hasState(plan)) return void (await this.#callback(dataset, id));

    await withWholeBatch(this.#driver, dataset, (whole) => this.#callback(whole, id));
  }
}

/** For Spark's log and UI. The round trip mends half a surrogate pair, which cannot be sent. */
function describeFailure(error: unknown): string {
  return Buffer.from(`foreachBatch threw ${inspect(error)}`).toString();
}

function isSessionOver(error: unknown): boolean {
  return hasCode(error, "ERR_JVM_EXITED") || hasCode(error, "ERR_SESSION_STOPPED");
}
