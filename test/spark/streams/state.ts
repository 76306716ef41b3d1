import { readdirSync } from "node:fs";
import { join } from "node:path";
import { statefulUdf } from "spark-node";
import { withSettings } from "../../columns/spark-support.js";
import { cli, jsonLines } from "../../support/cli.js";
import { eventually } from "../../support/processes.js";
import { rejection } from "../../support/rejection.js";
import { folderWith } from "../../support/scratch.js";
import { isAtLeast } from "../../support/spark.js";
import { fileStream } from "../../support/streams.js";
import { pointAt, sparse } from "../aggregates/udfs.js";

export async function state(t, spark) {
  await t.test("a processing-time timeout lasts until the key's next call", async (t) => {
    const expiring = statefulUdf(
      ({ k }, [row], state) => {
        if (row?.wait) state.expireAfter(row.wait);
        return [{ event: `${k} ${state.hasTimedOut} ${state.watermark}` }];
      },
      "event string",
      { state: "int", outputMode: "update", timeout: "processingTime" },
    );
    const stream = fileStream(spark, "k string, wait int");
    stream.add({ k: "cancelled", wait: 1 }, { k: "kept", wait: 1 }, { k: null, wait: 1 });
    stream.add({ k: "cancelled" });
    const batches = [];
    const query = stream.start(stream.read().groupBy("k").apply(expiring), async (df) => {
      batches.push((await df.collect()).map(({ event }) => event).sort());
    });
    await eventually(() => batches.length >= 3 || !query.isActive, "three batches", 200);
    await query.stop();
    await query.awaitTermination();
    t.strictSame(batches.slice(1, 3), [
      ["cancelled false undefined", "kept true undefined", "null true undefined"],
      [],
    ]);
  });

  await t.test("vectors and shapes as rows, state and results", async (t) => {
    const hasShapes = isAtLeast("4.1");
    const fields = `v vector${hasShapes ? ", g geography(4326)" : ""}`;
    const previous = statefulUdf(
      (_key, [{ v, g }], state) => {
        const before = state.value;
        state.value = { v, ...(g && { g }) };
        return before ? [before] : [];
      },
      fields,
      { state: fields, outputMode: "update" },
    );
    const columns = [sparse("x").as("v"), ...(hasShapes ? [pointAt("x").as("g")] : [])];
    const stream = fileStream(spark, "k string, x double");
    for (const x of [1.5, 2]) stream.add({ k: "a", x });
    await withSettings(spark, { "spark.sql.geospatial.enabled": true }, async () => {
      const kept = stream
        .read()
        .select("k", ...columns)
        .groupBy("k")
        .apply(previous);
      const first = spark
        .range(1)
        .selectExpr("1.5d x")
        .select(...columns);
      t.strictSame(await stream.drain(kept), await first.collect());
    });
  });

  await t.test("a state that does not fit fails its task, which can be replayed", async (t) => {
    const source = (value) => `
      import { statefulUdf } from "spark-node";
      export const keep = statefulUdf(({ k }, rows, state) => {
        const before = state.value?.n;
        state.value = { n: ${value} };
        return [{ k, before }];
      }, "k string, before int", { state: "n int", outputMode: "update" });`;
    const cwd = folderWith({
      "mended.ts": source("Math.round(rows[0].n)"),
      "retyped.ts": source("rows[0].n").replace('state: "n int"', 'state: "n double"'),
    });
    const keep = statefulUdf(
      (_key, [{ n }], state) => ((state.value = { n }), []),
      "k string, before int",
      { state: "n int", outputMode: "update", name: "keep" },
    );
    const stream = fileStream(spark, "k string, n double");
    stream.add({ k: "a", n: 7 });
    stream.add({ k: "a", n: 1.5 });
    spark.conf.set("spark.node.capture.dir", join(cwd, "captures"));
    spark.conf.set("spark.sql.execution.arrow.useLargeVarTypes", true);
    const error = await rejection(stream.drain(stream.read().groupBy("k").apply(keep)));
    spark.conf.unset("spark.node.capture.dir");
    spark.conf.unset("spark.sql.execution.arrow.useLargeVarTypes");
    const message =
      /keep\(\{ k: .a. \}, rows, state\) left a state that does not fit "n int". The value 1.5 at .n/;
    t.match(error, { code: "ERR_VALUE_MISMATCH", message });

    const capture = join("captures", readdirSync(join(cwd, "captures"))[0]);
    t.match(await cli(["replay", capture], { cwd }), { code: 1, stderr: message });
    const mended = await cli(["replay", capture, "--module", "mended.ts", "--format", "jsonl"], {
      cwd,
    });
    t.strictSame(jsonLines(mended.stdout), [{ k: "a", before: 7 }], "with the state that it had");
    t.match(await cli(["replay", capture, "--module", "retyped.ts"], { cwd }), {
      stdout: /^$/,
      stderr: /keep declares its state as "n double", and the capture holds "n int"/,
    });
  });

  await t.test("a timeout cannot come or go between runs", async (t) => {
    for (const [first, second, message] of [
      [undefined, "eventTime", /has the option timeout.* without it\. Remove/],
      ["eventTime", undefined, /has no option timeout.* with it\. Give/],
    ]) {
      const stream = fileStream(spark, "k string, at timestamp");
      const run = (timeout) => {
        const f = statefulUdf(() => [], "n int", { state: "int", outputMode: "update", timeout });
        stream.add({ k: "a", at: 9 });
        return stream.drain(stream.read().withWatermark("at", "1 day").groupBy("k").apply(f));
      };
      await run(first);
      t.match(await rejection(run(second)), { code: "ERR_STATE_TYPE_CHANGED", message });
    }
  });

  await t.test("where Spark refuses it", async (t) => {
    const f = (options) =>
      statefulUdf(() => [], "n int", { state: "int", outputMode: "update", ...options });
    const stream = fileStream(spark, "k string");
    const start = (options, mode) =>
      stream.start(stream.read().groupBy("k").apply(f(options)), String, mode);
    t.throws(() => spark.range(1).groupBy("id").apply(f()), { message: /is no stream/ });
    t.throws(() => start({}, "append"), {
      message: /statefulUdf in update mode is not supported with Append/,
    });
    const twice = stream.read().groupBy("k").apply(f()).groupBy("n").apply(f());
    t.throws(() => stream.start(twice, String), { message: /Multiple statefulUdfs/ });
    t.throws(() => start({ timeout: "eventTime" }), { message: /withWatermark.* statefulUdf/ });
  });
}
