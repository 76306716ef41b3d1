import { fromDefinition } from "../../functions/define.js";
import { lazyIn, type LazySlot } from "../../functions/lazy.js";
import type { Reference } from "../../functions/reference.js";
import { workerAccumulator } from "../accumulators.js";
import { workerBroadcast } from "../broadcasts.js";
import { BoundedCache } from "./bounded-cache.js";

const lazySlots = new BoundedCache<LazySlot>({ entries: 256 });

/** The worker's counterpart of one of spark-node's own objects, which a function captured. */
export function revive(reference: Reference): unknown {
  switch (reference.kind) {
    case "broadcast":
      return workerBroadcast(reference.id);
    case "accumulator":
      return workerAccumulator(reference.id);
    case "function":
      return fromDefinition(reference.definition);
    case "lazy": {
      const { id, make } = reference;
      return lazyIn(lazySlots.get(id) ?? lazySlots.add(id, {}), id, make);
    }
  }
}
