// Spark saves a partition's state only when its last row has been read, and again each time. A
// foreachBatch callback that read part of a batch, as show() does, would ruin the checkpoint.
import type { JavaObject } from "../gateway/gateway.js";
import { runAction } from "../jvm/action.js";
import type { Driver } from "../jvm/driver.js";
import { analyzedPlan } from "./group-plans.js";

/** Whether a state store is among the RDDs behind a batch. */
export function hasState(plan: JavaObject): boolean {
  return /\bStateStore\w*RDD\b/.test(plan.call("rdd").call<string>("toDebugString"));
}

/** Computes a batch in full, and keeps its rows for as long as `use` takes. */
export async function withWholeBatch(
  driver: Driver,
  dataset: JavaObject,
  use: (whole: JavaObject) => unknown,
): Promise<void> {
  // Spark's cache cannot hold a shape. A local checkpoint can, but is lost with its executor.
  const hasShape = /"geo(metry|graphy)\(/.test(dataset.call("schema").call<string>("json"));
  const kept = hasShape ? dataset.call("localCheckpoint", false) : dataset.call("persist");
  try {
    await runAction(driver, "foreachBatch", undefined, ({ call }) => call(kept, "count"));
    // A plan of its own, so that the callback's persist() and unpersist() leave ours alone.
    await use(kept.call("filter", "true"));
  } finally {
    (hasShape ? analyzedPlan(kept).call("rdd") : kept).call("unpersist", false);
  }
}
