// Errors, cancellation, and what the driver holds in the JVM.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { col, expr, groupUdf, partitionUdf, SparkError, tableUdf, udf } from "spark-node";
import { JavaObject } from "../../../src/driver/gateway/gateway.js";
import { activeDriver } from "../../../src/driver/jvm/driver.js";
import { scratchFolder } from "../../support/scratch.js";

async function until(condition) {
  while (!condition()) await sleep(20);
}

function thrownBy(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
}

export default async (t, spark) => {
  const { gateway, context } = activeDriver();
  const activeJobs = () => context.call("statusTracker").call("getActiveJobIds").elements().length;
  const ids = spark.range(0, 2, 1, 1);

  await t.test("Spark's errors are short, and at the caller's line", async (t) => {
    const unresolved = thrownBy(() => ids.select("di"));
    t.ok(unresolved instanceof SparkError);
    t.has(unresolved, { code: "ERR_SPARK", errorClass: "UNRESOLVED_COLUMN.WITH_SUGGESTION" });
    t.match(unresolved.message, /^\[UNRESOLVED_COLUMN.*`di`.*`id`[^\n]*$/);
    t.match(unresolved.stack.split("\n")[1], "driver-control.ts");
    t.throws(() => spark.sql("selec 1"), { errorClass: "PARSE_SYNTAX_ERROR" });

    const failing = ids.select(expr("element_at(array(1), cast(id as int))"));
    const iterate = () => failing.toLocalIterator().next();
    for (const action of [() => failing.collect(), () => failing.show(), iterate]) {
      const error = await action().catch((error) => error);
      t.equal(error.errorClass, "INVALID_INDEX_OF_ZERO");
      t.notMatch(error.message, /\tat |Job aborted/);
    }
  });

  await t.test("a function's failure is the worker's own message", async (t) => {
    const explode = udf(function explode(id) {
      throw new RangeError(`no ${id}`);
    }, "int");
    const df = ids.select(explode("id"));
    for (const action of [
      () => df.collect(),
      () => df.write.format("noop").mode("append").save(),
    ]) {
      const error = await action().catch((error) => error);
      t.equal(error.code, "ERR_FUNCTION_FAILED");
      t.match(error.message, /^explode\(0n\) threw RangeError: no 0\n.*driver-control\.ts/);
      t.notMatch(error.message, /org\.apache\.spark|SQLSTATE/);
    }
    spark.conf.set("spark.node.executable", "/no/such/node");
    t.teardown(() => spark.conf.unset("spark.node.executable"));
    const error = await ids
      .select(explode("id"))
      .collect()
      .catch((error) => error);
    t.not(error.code, "ERR_SPARK", "so is that of a daemon that cannot start");
    t.match(error.message, "/no/such/node");
    t.notMatch(error.message, /PYTHONPATH|org\.apache/);
  });

  await t.test("a function of the wrong kind", async (t) => {
    const none = () => [];
    t.throws(() => tableUdf(none, "a int")("id"), /tableUdf\(\).*udf\.register/);
    t.throws(() => ids.mapPartitions(groupUdf(none, "a int")), /groupUdf\(\).*groupBy/);
    t.throws(() => ids.groupBy("id").apply(none), /made by groupUdf\(\)/);
    t.throws(() => spark.udf.register("f", partitionUdf(none, "a int")), /mapPartitions/);
    t.throws(() => udf(none, "int")(5), /use lit/);
  });

  await t.test("a signal cancels its own job, and no other", async (t) => {
    const release = join(scratchFolder(), "release");
    const held = udf(async () => {
      while (!existsSync(release)) await sleep(20);
      return "healthy";
    }, "string");
    const healthy = spark.range(0, 1, 1, 1).select(held().as("name")).collect();
    const endless = ids.selectExpr("reflect('java.lang.Thread', 'sleep', 3600000L)");

    const actions = {
      collect: (df, options) => df.collect(options),
      show: (df, options) => df.show(options),
      iterate: (df, options) => df.toLocalIterator(options).next(),
    };
    for (const start of Object.values(actions)) {
      const controller = new AbortController();
      const running = start(endless, { signal: controller.signal });
      await until(() => activeJobs() === 2);
      controller.abort("enough");
      await t.rejects(running, { code: "ERR_CANCELLED", name: "AbortError", cause: "enough" });
      await until(() => activeJobs() === 1);
    }
    writeFileSync(release, "");
    t.strictSame(await healthy, [{ name: "healthy" }]);
    await t.rejects(ids.count({ signal: AbortSignal.abort() }), { code: "ERR_CANCELLED" });
    await t.rejects(ids.count(AbortSignal.abort()), { code: "ERR_INVALID_ARGUMENT" });
  });

  await t.test("a blocking call that runs a job, while a large result arrives", async (t) => {
    const calls = spark.accumulator();
    const key = udf((id) => (calls.add(1), `k${id}`), "string", { deterministic: false });
    const large = spark.range(0, 40, 1, 4).selectExpr("repeat('x', 500000) as s").collect();
    await until(() => activeJobs() > 0);
    const pivoted = ids.withColumn("key", key("id")).groupBy().pivot("key").count();
    t.strictSame(pivoted.columns, ["k0", "k1"]);
    t.equal(calls.value, 2);
    t.equal((await large).length, 40);
  });

  await t.test("the JVM's objects are released", async (t) => {
    setFlagsFromString("--expose-gc");
    const collectGarbage = runInNewContext("gc");
    const bindings = new JavaObject(gateway, "GATEWAY_SERVER")
      .call("getGateway")
      .call("getBindings");
    const before = bindings.call("size");
    const columns = Array.from({ length: 1000 }, (_, i) => col(`c${i}`));
    t.ok(bindings.call("size") >= columns.length);
    columns.length = 0;
    await until(() => (collectGarbage(), bindings.call("size") <= before));
    t.equal(await ids.count(), 2, "but not those that are still in use");
  });
};
