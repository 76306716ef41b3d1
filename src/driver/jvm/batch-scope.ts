import { AsyncLocalStorage } from "node:async_hooks";
import type { JavaObject } from "../gateway/gateway.js";

/** One call of a `foreachBatch` callback. The actions that it starts are the query's work. */
export interface BatchScope {
  /** The JVM's `BatchExchange.Batch`. */
  readonly batch: JavaObject;
  /** Aborted if the query stops first. */
  readonly signal: AbortSignal;
  /** Set once the batch is done, after which what the callback left running is on its own. */
  isOver: boolean;
}

export const batchScopes = new AsyncLocalStorage<BatchScope | undefined>();

export function currentBatch(): BatchScope | undefined {
  const scope = batchScopes.getStore();
  return scope?.isOver ? undefined : scope;
}
