// A TypeScript job's aggregates, with executors in JVMs of their own.
import { unzipSync } from "fflate";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { aggregateUdf, expr, functions as F, lit } from "spark-node";
import t from "tap";
import { nameOfSrid } from "../../../src/types/reference-systems.js";
import { withSettings } from "../../columns/spark-support.js";
import { cli } from "../../support/cli.js";
import { planOf, withOperator } from "../../support/operator.js";
import { scratchFolder } from "../../support/scratch.js";
import { isAtLeast, QUICK_JVM, sparkHome, startSession } from "../../support/spark.js";
import { behavesAsCount, keepsNulls, linesOf } from "./like-count.js";
import { MAIN, MORE, MORE_NULLS } from "./queries.js";
import { exactSum, features, merged, pointAt, whole } from "./udfs.js";

const timeout = 600_000;
const hasShapes = isAtLeast("4.1");
const spark = await startSession({
  "spark.master": "local-cluster[2,1,1024]",
  "spark.executor.extraJavaOptions": QUICK_JVM,
  "spark.task.maxFailures": "1",
  "spark.node.memory": "384m",
  "spark.sql.geospatial.enabled": "true",
});

await t.test("as count", { timeout }, (t) => behavesAsCount(t, spark, { ...MAIN, ...MORE }));
const facts = spark.table("facts");

await t.test("as count, with the operator off", { timeout }, async (t) => {
  const plain = "SELECT k, F(v) FROM facts GROUP BY k";
  await withOperator(spark, false, async () => {
    await behavesAsCount(t, spark, { plain, "no rows": MAIN["no rows"] });
    t.notMatch(await planOf(spark, facts.groupBy("k").agg(merged("v").as("n"))), /Node/);
  });
});

await t.test("a column has the name of its call", async (t) => {
  const named = aggregateUdf(whole.fn, "bigint", { name: "tally" });
  t.strictSame(facts.agg(named("v", expr("k + 1"))).columns, ["tally(v, (k + 1))"]);
  t.strictSame(spark.sql("SELECT whole(DISTINCT v) FROM facts").columns, ["whole(DISTINCT v)"]);
});

if (isAtLeast("4.0"))
  await t.test("an ordered listagg beside DISTINCT has a way round", async (t) => {
    const beside = async (list) =>
      linesOf(spark.sql(`SELECT whole(DISTINCT v), ${list} FROM facts`));
    await t.rejects(beside("listagg(DISTINCT s) WITHIN GROUP (ORDER BY s)"), {
      code: "ERR_UNSUPPORTED",
      message: /^listagg .* array_join/,
    });
    t.strictSame(await beside("array_join(sort_array(collect_set(s)), '')"), ["4,0123456"]);
  });

await t.test("states of classes cross the shuffle", { timeout }, async (t) => {
  const totals = (sum) => linesOf(facts.groupBy("k").agg(sum("v")));
  t.strictSame(await totals(exactSum), await totals(F.sum));
});

await t.test("the result over no rows", { timeout }, async (t) => {
  const most = { init: () => -Infinity, add: (a, b) => Math.max(a, b), merge: Math.max };
  spark.udf.register("most", aggregateUdf(most, "int"));
  const lookUp = (keys) =>
    linesOf(
      spark.sql(`SELECT (SELECT most(v) FROM facts f WHERE f.k = n.id) FROM range(${keys}) n`),
    );
  t.strictSame(await lookUp(3), ["3", "3", "3"], "may be an error that no row needs");
  await t.rejects(lookUp(4), { code: "ERR_VALUE_MISMATCH", message: /most.*-Infinity/ });
});

await t.test("a null result stays null", { timeout }, (t) => keepsNulls(t, spark, MORE_NULLS));

await t.test("more states than fit in a worker", { timeout }, async (t) => {
  const differing = (rows, keys, ours, ...others) =>
    spark
      .range(0, rows, 1, 2)
      .groupBy(expr(`if(id % 2 = 0, -1, id % ${keys})`))
      .agg(ours("id").as("ours"), F.count("id").as("theirs"), ...others)
      .selectExpr("count(*)", "count_if(ours <> theirs)");
  const listed = F.size(F.collect_list("id"));
  t.strictSame(await linesOf(differing(4000, 1000, merged, listed)), ["501,0"], "beside lists");

  // Held at once, a partition's 500 states would pass the cap.
  const large = aggregateUdf(
    {
      init: () => new Int32Array(250_000).fill(1),
      add: (state) => (state[0]++, state),
      merge: (a, b) => ((a[0] += b[0] - 1), a),
      finish: (state) => state[0] - 1,
    },
    "bigint",
  );
  t.strictSame(await linesOf(differing(4000, 1000, large)), ["501,0"], "large states");
});

await t.test("a scan's columns, with more keys than are held", { timeout }, async (t) => {
  const input = join(scratchFolder(), "table");
  await spark
    .range(0, 600_000, 1, 2)
    .selectExpr("string(if(id % 2 = 0, null, id % 290000)) k", "if(id % 3 = 0, null, id) v")
    .write.parquet(input);
  const add = (total, v) => total + (v ?? 7n);
  const sum = aggregateUdf({ init: () => 0n, add, merge: (a, b) => a + b }, "bigint");
  const totals = spark.read
    .parquet(input)
    .groupBy("k")
    .agg(sum("v").as("ours"), expr("sum(nvl(v, 7)) theirs"));
  const differing = totals.selectExpr("count(*)", "count_if(ours <> theirs)");
  t.strictSame(await linesOf(differing), ["145001,0"]);
});

await t.test("batches of one row", { timeout }, (t) =>
  withSettings(spark, { "spark.sql.execution.arrow.maxRecordsPerBatch": 1 }, () =>
    behavesAsCount(t, spark, { filter: MORE["a FILTER that guards"] }),
  ),
);

await t.test("a failed fold is captured, and replays", { timeout }, async (t) => {
  const add = (n, vector, shape) => {
    if (vector.values[0] === 7) throw new Error(`${vector.values} in ${shape.srid}`);
    return n;
  };
  const failing = aggregateUdf({ init: () => 0, add, merge: (a) => a }, "int");
  const shape = hasShapes ? pointAt(lit(1)) : expr("struct(4326 srid)");
  const folder = scratchFolder();
  spark.conf.set("spark.node.capture.dir", folder);
  t.teardown(() => spark.conf.unset("spark.node.capture.dir"));
  const totals = facts.groupBy("k").agg(failing(features(expr("int(id)"), "k"), shape));
  await t.rejects(totals.collect(), { message: /threw Error: 7,1 in 4326.*is saved/s });
  const replay = ["replay", join(folder, readdirSync(folder)[0])];
  t.match((await cli(replay)).stderr, /threw Error: 7,1 in 4326/);
  const mended = ["--module", "test/spark/aggregates/udfs.ts", "--function", "merged"];
  t.match(await cli([...replay, ...mended, "--format", "csv"]), {
    stdout: "merged\n7\n7\n6\n",
    stderr: /before the shuffle/,
  });
});

await t.test("run reads the vectors and shapes that Spark writes", { timeout }, async (t) => {
  const input = join(scratchFolder(), "table");
  // Spark 4.1 cannot write a shape to a file.
  const shapes = isAtLeast("4.2") ? [pointAt(lit(3)).as("g")] : [];
  await spark
    .range(0, 1, 1, 1)
    .select(features(lit(1), lit(2)).as("v"), ...shapes)
    .write.parquet(input);
  const run = async (name, column) => {
    const args = ["--input", input, "--args", column, "--format", "jsonl"];
    const { stdout, stderr } = await cli(["run", "test/spark/aggregates/udfs.ts", name, ...args]);
    return stdout.trim() || stderr;
  };
  t.equal(await run("valuesOf", "v"), '{"valuesOf":[1,2]}');
  if (shapes.length > 0) t.equal(await run("xOf", "g"), '{"xOf":3}');
});

if (isAtLeast("4.2"))
  await t.test("every SRID has the name that Spark's registry gives it", async (t) => {
    const jars = join(await sparkHome(), "jars");
    const jar = readdirSync(jars).find((name) => name.startsWith("spark-sql-api"));
    const filter = ({ name }) => name.endsWith("/srs_registry.csv");
    const [registry] = Object.values(unzipSync(readFileSync(join(jars, jar)), { filter }));
    const systems = [
      ...Buffer.from(registry)
        .toString()
        .matchAll(/^(\d+),(\w+:\d+)/gm),
    ];
    const renamed = systems.filter(([, srid, name]) => nameOfSrid(Number(srid)) !== name);
    t.strictSame(
      renamed.map(([, srid]) => srid),
      ["4267", "4269", "4326"],
      "but for OGC's",
    );
  });

await spark.stop();
