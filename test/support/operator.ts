import { activeDriver } from "../../src/driver/jvm/driver.js";
import { withSettings } from "../columns/spark-support.js";

/** Runs `action` with our operator on or off, whichever the session has. */
export function withOperator(spark, isOn, action) {
  return withSettings(spark, { "spark.node.operator": isOn }, action);
}

/** The physical plan, as `explain` prints it. */
export async function planOf(spark, df) {
  df.createOrReplaceTempView("explained");
  const [{ plan }] = await spark.sql("EXPLAIN SELECT * FROM explained").collect();
  return plan;
}

/** What Spark's SQL page shows for our operators in the latest query: metrics, by the box's name. */
export function sqlPage() {
  const { session, gateway } = activeDriver();
  const converters = gateway.class("scala.collection.JavaConverters");
  const each = (seq) => converters.call("seqAsJavaList", seq).call("toArray").elements();
  session.call("sparkContext").call("listenerBus").call("waitUntilEmpty");
  const store = session.call("sharedState").call("statusStore");
  const id = store.call("executionsList").call("last").call("executionId");
  const values = new Map(
    each(store.call("executionMetrics", id).call("toList")).map((pair) => [
      String(pair.call("_1")),
      pair.call("_2"),
    ]),
  );
  const metricsOf = (node) =>
    each(node.call("metrics")).map((metric) => [
      metric.call("name"),
      values.get(String(metric.call("accumulatorId"))),
    ]);
  const ours = each(store.call("planGraph", id).call("allNodes")).filter((node) =>
    node.call("name").startsWith("Node"),
  );
  return Object.fromEntries(
    ours.map((node) => [node.call("name"), Object.fromEntries(metricsOf(node))]),
  );
}
