import { randomUUID } from "node:crypto";
import { SparkNodeError } from "../errors.js";
import { outsideTry } from "./call-signal.js";
import { keepWorkStartedBy } from "./pending-work.js";
import { markReference } from "./reference.js";

/** Where a lazy value is kept once it is made. */
export interface LazySlot {
  made?: { readonly value: unknown };
}

/**
 * A getter whose value is made on first use, once in each worker: for a client, a compiled schema
 * or a model. Only `make` travels, never a value that the driver has made.
 */
export function lazy<T>(make: () => T): () => T {
  if (typeof make !== "function") {
    throw new SparkNodeError(
      "ERR_INVALID_ARGUMENT",
      "lazy() takes a function that makes the value, as in lazy(() => new Client()).",
    );
  }
  return lazyIn({}, randomUUID(), make);
}

export function lazyIn<T>(slot: LazySlot, id: string, make: () => T): () => T {
  const get = (): T =>
    (slot.made ??= { value: keepWorkStartedBy(() => outsideTry(make)) }).value as T;
  markReference(get, () => ({ kind: "lazy", id, make }));
  return get;
}
