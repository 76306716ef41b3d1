// What is particular to our own operator. The other suites also run on it.
import fc from "fast-check";
import { join } from "node:path";
import { col, expr, udf, vectorUdf } from "spark-node";
import { formatType } from "../../../src/types/format-ddl.js";
import { arbitraryValue } from "../../columns/arbitrary-value.js";
import { sparkEquals, withSettings } from "../../columns/spark-support.js";
import { planOf, sqlPage, withOperator } from "../../support/operator.js";
import { rejection } from "../../support/rejection.js";
import { scratchFolder } from "../../support/scratch.js";
import { arbitraryType, COMMON_PRIMITIVES } from "../../types/arbitrary-type.js";

const seed = Number(process.env.SEED ?? 1);
const BATCH_ROWS = "spark.sql.execution.arrow.maxRecordsPerBatch";
const TAKES_COLUMNS = /NodeEval .*\n *\+- FileScan/;

export default (t, spark) => withOperator(spark, true, () => suite(t, spark));

async function suite(t, spark) {
  const folder = scratchFolder();
  const stored = async (name, df) => {
    await df.write.parquet(join(folder, name));
    return spark.read.parquet(join(folder, name));
  };
  const twice = udf((n) => n * 2n, "bigint", { name: "twice" });
  const numbers = await stored(
    "numbers",
    spark.range(0, 30_000, 1, 1).selectExpr("id", "if(id % 7 = 0, null, string(id)) s"),
  );

  await t.test(
    "explain and the SQL page name the functions, with rows, bytes and time",
    async (t) => {
      const next = vectorUdf((ns) => [...ns].map((n) => n + 1n), "bigint", { name: "next" });
      const both = numbers.select(twice("id").as("a"), next(twice("id")).as("b"));
      const plan = await planOf(spark, both);
      t.match(plan, /NodeEval twice, next \[twice\(id#\d+L\)#\d+L, next\(twice/);
      t.match(plan, TAKES_COLUMNS);
      t.strictSame(await both.selectExpr("sum(b - a) n").collect(), [{ n: 30_000n }]);
      t.match(sqlPage()["NodeEval twice, next"], {
        "rows sent to the worker": "30,000",
        "number of output rows": "30,000",
        "data sent to the worker": /23\d\.\d KiB/,
        "data returned from the worker": /46\d\.\d KiB/,
        "time in the worker": /[1-9][\d.]* m?s/,
      });
    },
  );

  await t.test("spark.node.operator", async (t) => {
    const subquery = () =>
      spark.range(1).select(twice(expr("(SELECT max(id) FROM range(3))")), twice("id"));
    for (const [isOn, operator] of [
      [true, "NodeEval"],
      [false, "ArrowEvalPython"],
    ]) {
      await withOperator(spark, isOn, async () => {
        t.strictSame((await planOf(spark, subquery())).match(/NodeEval|ArrowEvalPython/g), [
          operator,
        ]);
        t.strictSame((await subquery().collect()).map(Object.values), [[4n, 0n]]);
      });
    }
    const error = await withOperator(spark, "maybe", () => rejection(subquery().collect()));
    t.match(error.message, /spark\.node\.operator is "maybe"\. Set it to true or false/);
  });

  await t.test("random types cross from a scan's columns, and pass beside them", async (t) => {
    const types = fc.sample(arbitraryType(COMMON_PRIMITIVES), { seed, numRuns: 14 });
    const ddls = types.map(formatType);
    const columns = types.map((type) => fc.sample(arbitraryValue(type), { seed, numRuns: 50 }));
    const rows = columns[0].map((_, row) =>
      Object.fromEntries(columns.map((values, at) => [`in${at}`, values[row]])),
    );
    const settings = {
      [BATCH_ROWS]: 16,
      "spark.sql.parquet.outputTimestampType": "TIMESTAMP_MICROS",
      "spark.sql.parquet.datetimeRebaseModeInWrite": "CORRECTED",
      "spark.sql.codegen.maxFields": 1000,
    };
    await withSettings(spark, settings, async () => {
      const schema = ddls.map((ddl, at) => `in${at} ${ddl}`).join();
      const scan = await stored("types", spark.createDataFrame(rows, schema).coalesce(1));
      const identity = (ddl) => udf((value) => value, ddl, { deterministic: false });
      const both = scan.select(
        "*",
        ...ddls.map((ddl, at) => identity(ddl)(`in${at}`).as(`out${at}`)),
      );
      // That release drops the nulls of a vector's lists, so it is given rows.
      t.equal(TAKES_COLUMNS.test(await planOf(spark, both)), spark.version !== "3.5.0");
      const verdicts = ddls.map(
        (ddl, at) => `count_if(${sparkEquals(ddl, `in${at}`, `out${at}`)}) n${at}`,
      );
      const [counts] = await both.selectExpr(...verdicts).collect();
      for (const [at, ddl] of ddls.entries()) t.equal(counts[`n${at}`], 50n, ddl);
    });
  });

  await t.test("a scan's partition columns, and columns that its files lack", async (t) => {
    const path = join(folder, "parts");
    await spark.range(0, 4, 1, 1).selectExpr("id", "id % 2 p").write.partitionBy("p").parquet(path);
    const scan = spark.read
      .schema("id long, gone struct<a:int>, lost array<string>, p int")
      .parquet(path);
    const show = udf((...values) => values.map(String).join(), "string");
    const shown = scan.select("p", "gone", show("id", "gone", "lost", "p").as("text"));
    t.match(await planOf(spark, shown), TAKES_COLUMNS);
    t.strictSame(
      await shown.orderBy("text").collect(),
      [0, 1, 2, 3].map((id) => ({ p: id % 2, gone: null, text: `${id},null,null,${id % 2}` })),
    );
  });

  await t.test("results that come in pieces stay beside their rows", async (t) => {
    const large = udf((id) => String(id).padStart(3000, "."), "string");
    for (const input of [numbers, numbers.filter("id >= 0")]) {
      const same = "ltrim('.', large) = string(id) and s <=> if(id % 7 = 0, null, string(id))";
      const counted = input.withColumn("large", large("id")).selectExpr(`count_if(${same}) n`);
      t.strictSame(await counted.collect(), [{ n: 30_000n }]);
    }
  });

  await t.test(
    "a batch is bounded by bytes, of its arguments or of what passes through",
    async (t) => {
      const batchRows = vectorUdf((values) => Array(values.length).fill(values.length), "int");
      const wide = spark.range(0, 200, 1, 1).selectExpr("id", "repeat(string(id % 2), 200000) s");
      const scan = await stored("wide", wide);
      for (const [input, argument] of [
        [wide.repartition(1), "id"],
        [scan, "s"],
      ]) {
        const sizes = input.select(batchRows(argument).as("n"), "s");
        const [{ most, bytes }] = await sizes
          .selectExpr("max(n) most", "sum(length(s)) bytes")
          .collect();
        t.equal(bytes, 40_000_000n);
        t.ok(most > 10 && most <= 22, `${most} rows of 200 KB`);
      }
    },
  );

  await t.test("a function with many calls in flight is sent its next batch early", async (t) => {
    const eager = udf(async (n) => n, "bigint", { concurrency: 256 });
    t.match(await planOf(spark, numbers.select(eager("id"))), TAKES_COLUMNS);
    t.notMatch(await planOf(spark, numbers.select("s", eager("id"))), TAKES_COLUMNS);
  });

  await t.test("renamed columns keep their partitioning, and equal plans are reused", async (t) => {
    const spread = numbers.repartition(2, "id").select(col("id").as("key"), twice("id").as("n"));
    t.equal((await planOf(spark, spread.groupBy("key").sum("n"))).match(/Exchange/g).length, 1);

    const thrice = udf((n) => n * 3n, "bigint");
    const pair = (first, second) =>
      spark.range(1, 2).select(first("id").as("a"), second("id").as("b")).repartition(2);
    const union = pair(twice, thrice).union(pair(thrice, twice)).union(pair(twice, thrice));
    await withSettings(spark, { "spark.sql.adaptive.enabled": false }, async () => {
      t.equal((await planOf(spark, union)).match(/ReusedExchange/g).length, 1);
      t.strictSame((await union.collect()).map(Object.values), [
        [2n, 3n],
        [3n, 2n],
        [2n, 3n],
      ]);
    });
  });

  await t.test("over and under a cache", async (t) => {
    const cached = numbers.select("id", twice("id").as("n")).cache();
    t.teardown(() => cached.unpersist());
    const again = cached.select("n", twice("n").as("m")).selectExpr("sum(m - n) total");
    for (const _ of [1, 2]) t.strictSame(await again.collect(), [{ total: 29_999n * 30_000n }]);
  });
}
