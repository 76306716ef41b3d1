// Packed groups, judged by Spark's own aggregates and joins.
import { aggregateUdf, cogroupUdf, groupUdf } from "spark-node";
import { withSettings } from "../../columns/spark-support.js";
import { planOf, sqlPage, withOperator } from "../../support/operator.js";
import { isAtLeast } from "../../support/spark.js";

const BATCH_ROWS = "spark.sql.execution.arrow.maxRecordsPerBatch";

export default (t, spark) => withOperator(spark, true, () => suite(t, spark));

async function suite(t, spark) {
  const sorted = async (df) => (await df.collect()).map((row) => Object.values(row).join()).sort();
  const ids = (rows) => rows.reduce((sum, { id }) => sum + id, 0n);
  const sum = aggregateUdf({ init: () => 0n, add: (total, id) => total + id }, "bigint", {
    name: "total",
  });
  const sumRows = groupUdf((_key, rows) => [{ total: ids(rows) }], "total long", { name: "rows" });
  const sumSides = cogroupUdf(
    (_key, left, right) => [{ l: ids(left), r: ids(right) }],
    "l long, r long",
    { name: "sides" },
  );

  await t.test("keys are equal where Spark says so", async (t) => {
    const doubles = "array(0d, -0d, double('NaN'), -double('NaN'), null, 1d, null)";
    const keys = [`${doubles}[id % 7]`, `named_struct('a', array(${doubles}[id % 7]))`];
    if (isAtLeast("4.0")) keys.push("collate(array('a', 'A', 'b', null)[id % 4], 'UTF8_LCASE')");
    for (const key of keys) {
      const groups = spark.range(1, 30, 1, 2).selectExpr("id", `${key} k`).groupBy("k");
      const expected = await sorted(groups.sum("id").drop("k"));
      t.strictSame(await sorted(groups.apply(sumRows)), expected, key);
      t.strictSame(await sorted(groups.agg(sum("id")).drop("k")), expected);
      t.strictSame(
        await sorted(groups.cogroup(groups).apply(sumSides)),
        expected.map((total) => `${total},${total}`).sort(),
      );
    }
  });

  await t.test("groups of every size, within batches and across them", async (t) => {
    const left = spark.range(0, 400, 1, 2).selectExpr("id", "int(sqrt(id)) k");
    const right = spark.range(0, 300, 1, 2).selectExpr("int(24 - sqrt(id)) k", "id", "'x' x");
    const totals = (df, name) => df.groupBy("k").sum("id").toDF("k", name);
    const joined = totals(left, "l").join(totals(right, "r"), "k", "full");
    const expected = await sorted(joined.selectExpr("k", "nvl(l, 0)", "nvl(r, 0)"));
    const schema = "k int, l long, r long";
    const byRows = cogroupUdf(({ k }, l, r) => [{ k, l: ids(l), r: ids(r) }], schema);
    const passOn = groupUdf((_key, batches) => batches, "id long, k int", { arrow: true });

    for (const batchRows of [1, 8, 10_000]) {
      await withSettings(spark, { [BATCH_ROWS]: batchRows }, async () => {
        const groups = left.groupBy("k");
        t.strictSame(await sorted(groups.cogroup(right.groupBy("k")).apply(byRows)), expected);
        t.strictSame(await sorted(groups.agg(sum("id"))), await sorted(totals(left, "l")));
        t.strictSame(await sorted(groups.apply(passOn)), await sorted(left));
      });
    }
  });

  await t.test("many groups share a batch", async (t) => {
    const groups = spark.range(0, 50_000, 1, 1).selectExpr("id", "id div 5 k").groupBy("k");
    t.match(await planOf(spark, groups.agg(sum("id"))), /NodeAggregate total /);
    t.match(await planOf(spark, groups.cogroup(groups).apply(sumSides)), /NodeCogroups sides /);
    t.equal(await groups.apply(sumRows).count(), 10_000);
    t.match(sqlPage()["NodeGroups rows"], {
      "rows sent to the worker": "50,000",
      "number of output rows": "10,000",
      // 16 bytes for each row and 4 for each group, where a message of its own takes hundreds.
      "data sent to the worker": /82\d\.\d KiB/,
    });
  });

  await t.test("a function that gives far more than it takes, or nothing", async (t) => {
    const groups = spark.range(0, 600_000, 1, 1).selectExpr("id", "id div 20000 k").groupBy("k");
    const flood = groupUdf(() => Array(20).fill({ s: "x".repeat(100_000) }), "s string");
    const bytes = groups.apply(flood).selectExpr("sum(length(s)) n");
    t.strictSame(await bytes.collect(), [{ n: 60_000_000n }]);
    t.equal(await groups.apply(groupUdf(() => [], "s string")).count(), 0);
  });
}
