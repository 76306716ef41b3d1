// Where Spark's own plan for a group or cogroup function would give it something else than it should.
import type { JavaObject } from "../gateway/gateway.js";
import type { Driver } from "../jvm/driver.js";

/**
 * The groups, with each key under the name that `select` or `count` gives it. Spark names a
 * function's computed key before resolving it, as `'upper('k)`.
 */
export function withNamedKeys(
  { gateway }: Driver,
  dataset: JavaObject,
  keys: readonly JavaObject[],
): JavaObject {
  const named = keys.map((key) => {
    const selected = dataset.call("select", gateway.seq([key]));
    const names = selected.call("columns").elements<string[]>();
    if (names.length !== 1) return key;
    // An alias would hide from Spark that the rows may be partitioned by this column already.
    const attribute = analyzedPlan(selected).call("output").call("head");
    const isOwn = analyzedPlan(dataset).call("outputSet").call<boolean>("contains", attribute);
    return isOwn ? key : key.call("as", names[0]);
  });
  return dataset.call("groupBy", gateway.seq(named));
}

/**
 * A cogroup's result, with the call's arguments made every column of both sides as analysed.
 * Spark renumbers one side of a DataFrame that meets itself and leaves the call behind, and then
 * prunes the columns that the call does not name.
 */
export function keepingEveryColumn(driver: Driver, cogrouped: JavaObject): JavaObject {
  const { gateway, api, session } = driver;
  const plan = analyzedPlan(cogrouped);
  const [left, right] = [plan.call("left"), plan.call("right")];
  const columns = gateway.seq(attributesOf(driver, [left, right])).call("toIndexedSeq");
  const mended = plan.call(
    "copy",
    plan.call<number>("leftGroupingLen"),
    plan.call<number>("rightGroupingLen"),
    plan.call("functionExpr").call("withNewChildrenInternal", columns),
    plan.call("output"),
    left,
    right,
  );
  return gateway.class(api.datasetClass).call("ofRows", session, mended);
}

export function analyzedPlan(dataset: JavaObject): JavaObject {
  return dataset.call("queryExecution").call("analyzed");
}

/** A Java list of Spark's own attributes, since names may be repeated or hold dots. */
export function attributesOf({ gateway }: Driver, plans: readonly JavaObject[]): JavaObject {
  const attributes = gateway.list([]);
  const converters = gateway.class("scala.collection.JavaConverters");
  for (const plan of plans) {
    attributes.call("addAll", converters.call("seqAsJavaList", plan.call("output")));
  }
  return attributes;
}
