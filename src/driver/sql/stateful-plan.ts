import { statefulPlan, type StatefulSettings } from "../../protocol/stateful-settings.js";
import type { JavaObject } from "../gateway/gateway.js";
import type { Driver } from "../jvm/driver.js";
import { analyzedPlan } from "./group-plans.js";

const SQL = "org.apache.spark.sql";

/**
 * A group function's result, planned again with state. Spark's own `applyInPandasWithState` does
 * not compute its keys: it fails on `upper(k)`, and takes `upper(k) as k` for `k`. A group
 * function's plan has them computed, in front of the other columns.
 */
export function withState(
  { gateway, api, session }: Driver,
  grouped: JavaObject,
  settings: StatefulSettings,
): JavaObject {
  const { storedSchema, outputMode, timeout } = statefulPlan(settings);
  const plan = analyzedPlan(grouped);
  const stateful = gateway.construct(
    `${SQL}.catalyst.plans.logical.FlatMapGroupsInPandasWithState`,
    plan.call("functionExpr"),
    plan.call("groupingAttributes"),
    plan.call("output"),
    gateway.class(`${SQL}.types.DataType`).call("fromJson", storedSchema),
    gateway.class(`${SQL}.streaming.OutputMode`).call(outputMode),
    gateway.class(`${SQL}.streaming.GroupStateTimeout`).call(timeout),
    plan.call("child"),
  );
  return gateway.class(api.datasetClass).call("ofRows", session, stateful);
}
