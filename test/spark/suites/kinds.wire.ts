import { setTimeout as sleep } from "node:timers/promises";
import { Float64, RecordBatch, tableFromArrays, vectorFromArray } from "apache-arrow";
import {
  aggregateUdf,
  cogroupUdf,
  col,
  expr,
  functions,
  groupUdf,
  partitionUdf,
  tableUdf,
  udf,
  vectorUdf,
  Window,
} from "spark-node";
import { rejection } from "../../support/rejection.js";
import { isAtLeast } from "../../support/spark.js";

const text = (row) =>
  JSON.stringify(row, (_key, value) => (typeof value === "bigint" ? `${value}n` : value));
const sortedRows = async (frame) => (await frame.collect()).map(text).sort();

const total = aggregateUdf({ init: () => null, add: (sum, v) => (sum ?? 0n) + v }, "bigint", {
  skipNulls: true,
});

export default async function (t, spark) {
  const agree = async (t, ours, own, message) => {
    const expected = await sortedRows(own);
    t.ok(expected.length > 0);
    t.strictSame(await sortedRows(ours), expected, message);
  };
  // One key of 25,000 rows, a null key and small keys, in four partitions of which one is empty.
  const facts = spark
    .range(0, 40_000, 1, 4)
    .filter("id < 25030")
    .selectExpr(
      "case when id < 25000 then 'big' when id % 3 > 0 then concat('k', id % 5) end as k",
      "id",
      "if(id % 7 = 0, null, id) as v",
    );
  facts.createOrReplaceTempView("facts");
  spark.udf.register("total", total);

  await t.test("vector and async functions, beside and around row functions", async (t) => {
    const half = vectorUdf(
      (v) => Array.from(v, (n) => (n === null ? null : Number(n) / 2)),
      "double",
    );
    const same = vectorUdf((v) => v, "bigint");
    const rebuilt = vectorUdf(
      (v) => vectorFromArray([0, ...v, 0], new Float64()).slice(1, v.length + 1),
      "double",
    );
    const later = udf(async (v) => v + 1, "double", { skipNulls: true });
    const [{ wrong, rows }] = await facts
      .select("v", rebuilt(later(half("v"))).as("a"), same("v").as("b"))
      .selectExpr("count_if(not (a <=> v / 2 + 1 and b <=> v)) as wrong", "count(*) as rows")
      .collect();
    t.strictSame([wrong, rows], [0n, 25_030n]);

    const short = vectorUdf((v) => v.slice(1), "bigint", { name: "short" });
    const error = await rejection(spark.range(0, 4, 1, 1).select(short("id")).collect());
    t.match(error.message, /short\(.*3 values for 4 rows/);
  });

  await t.test("an async function keeps `concurrency` calls in flight, in row order", async (t) => {
    let inFlight = 0;
    const wait = async (id) => {
      const seen = ++inFlight;
      await sleep(50 + Number(id % 3n));
      inFlight--;
      return { id, seen };
    };
    const waiting = udf(wait, "id bigint, seen int", { concurrency: 100 });
    const rows = await spark.range(0, 1000, 1, 1).select(waiting("id").as("r")).collect();
    t.strictSame(
      rows.map(({ r }) => Number(r.id)),
      [...Array(1000).keys()],
    );
    t.equal(Math.max(...rows.map(({ r }) => r.seen)), 100);
  });

  await t.test("aggregates", async (t) => {
    const count = aggregateUdf({ init: () => 0, add: (n) => n + 1 }, "bigint");
    const weighted = aggregateUdf(
      {
        init: () => ({ sum: 0n }),
        add: (s, a, b) => ({ sum: s.sum + a * (b ?? 0n) }),
        finish: (s) => s.sum,
      },
      "bigint",
    );
    await agree(
      t,
      facts.groupBy("k").agg(total("v").as("s"), count("v").as("n"), weighted("id", "v").as("w")),
      spark.sql("select k, sum(v) s, count(*) n, sum(id * coalesce(v, 0)) w from facts group by k"),
    );
    await agree(
      t,
      spark.sql("select total(v) s from facts"),
      spark.sql("select sum(v) s from facts"),
      "in SQL",
    );
  });

  await t.test("unbounded, growing and sliding windows in one query", async (t) => {
    const byKey = Window.partitionBy("k").orderBy("id");
    const frames = [
      Window.partitionBy("k"),
      byKey,
      byKey.rowsBetween(Window.unboundedPreceding, -1),
      byKey.rowsBetween(-2, 1),
      byKey.rangeBetween(3, 5),
    ];
    let adds = 0;
    const addsSoFar = aggregateUdf({ init: () => 0, add: () => ++adds }, "int");
    const pairs = frames.map((frame) =>
      total("v").over(frame).eqNullSafe(functions.sum("v").over(frame)),
    );
    const [row] = await facts
      .select(pairs.reduce((a, b) => a.and(b)).as("same"), addsSoFar("id").over(byKey).as("adds"))
      .selectExpr("count_if(same) as same", "max(adds) as adds")
      .collect();
    t.equal(row.same, 25_030n);
    t.ok(row.adds <= 25_030, "a growing window adds each row once");
  });

  await t.test("table functions", async (t) => {
    const upTo = tableUdf(function* (n) {
      for (let i = 1; i <= n; i++) yield { i };
    }, "i int");
    spark.udf.register("up_to", upTo);
    spark
      .range(0, 30, 1, 4)
      .filter("id < 20")
      .selectExpr("id", "if(id = 5, null, int(id % 4)) n")
      .createOrReplaceTempView("sizes");
    await agree(
      t,
      spark.sql("select id, i from sizes, lateral up_to(n)"),
      spark.sql("select id, explode(sequence(1, n)) i from sizes where n > 0"),
    );
    t.strictSame(await spark.sql("select count(*) n, sum(i) s from up_to(25000)").collect(), [
      { n: 25_000n, s: 312_512_500n },
    ]);
    if (isAtLeast("4.0")) {
      const partitioned = spark.sql("select * from up_to(table(sizes) partition by n)");
      t.match(await rejection(partitioned.collect()), {
        code: "ERR_UNSUPPORTED",
        message: /PARTITION BY/,
      });
    }
    const error = await rejection(() => spark.sql("select * from up_to(n => 1)").collect());
    t.match(
      error.message,
      isAtLeast("4.0")
        ? /up_to was called with the named argument n/
        : /Cannot evaluate expression: n => 1/,
    );
  });

  await t.test("partition functions", async (t) => {
    const count = partitionUdf(async function* (rows) {
      let [n, sum] = [0, 0n];
      for await (const { v } of rows) [n, sum] = [n + 1, sum + (v ?? 0n)];
      yield { sum, n };
    }, "n bigint, sum bigint");
    const own = spark.sql(
      "select count(*) n, sum(v) sum from facts group by spark_partition_id() union all select 0L, 0L",
    );
    await agree(t, facts.mapPartitions(count), own, "even the empty partition runs");

    const same = partitionUdf((batches) => batches, "v bigint, k string, id bigint", {
      arrow: true,
    });
    const checksum = (frame) => frame.selectExpr("count(*) n", "sum(hash(k, id, v)) h");
    await agree(t, checksum(facts.mapPartitions(same)), checksum(facts), "as record batches");

    const first = partitionUdf(async function* (rows) {
      for await (const row of rows) return yield row;
    }, "id bigint");
    for (const size of [100, 200_000]) {
      t.strictSame(await spark.range(0, size, 1, 1).mapPartitions(first).collect(), [{ id: 0n }]);
    }
    t.strictSame(
      await spark.range(0, 100, 1, 2).mapPartitions(first).collect(),
      [{ id: 0n }, { id: 50n }],
      "the next job is right",
    );
  });

  await t.test("group functions", async (t) => {
    const own = spark.sql(
      "select k, count(*) n from facts group by k having k is distinct from 'k1'",
    );
    const count = groupUdf(
      ({ k }, rows) => (k === "k1" ? [] : [{ n: rows.length, k }]),
      "k string, n bigint",
    );
    await agree(t, facts.groupBy("k").apply(count), own);

    const countBatches = groupUdf(
      async function* ({ k }, batches) {
        let n = 0n;
        for await (const batch of batches) n += BigInt(batch.numRows);
        if (k !== "k1")
          yield* tableFromArrays({ k: [k], n: BigInt64Array.of(n) }).batches as RecordBatch[];
      },
      "k string, n bigint",
      { arrow: true },
    );
    await agree(t, facts.groupBy("k").apply(countBatches), own, "as record batches");

    const shapes = groupUdf(
      (key, rows) => [{ shape: `${Object.keys(key)} ${Object.keys(rows[0])}` }],
      "shape string",
    );
    const byExpression = spark.range(0, 1, 1, 1).groupBy(expr("id % 2").as("odd"), col("id"));
    t.strictSame(await byExpression.apply(shapes).collect(), [{ shape: "odd,id id" }]);
  });

  await t.test("cogroup functions", async (t) => {
    const labels = spark.sql(
      "select * from values ('big', 'B'), ('k1', 'x'), ('k1', 'y'), ('only', 'O'), (null, 'N') t(k, label)",
    );
    labels.createOrReplaceTempView("labels");
    const checksum = (frame) => frame.selectExpr("count(*) n", "sum(hash(k, id, label)) h");
    const own = checksum(
      spark.sql(
        "select coalesce(f.k, l.k) k, id, label from facts f full join labels l on f.k <=> l.k",
      ),
    );
    const join = cogroupUdf(function* ({ k }, left, right) {
      for (const { id } of left.length ? left : [{}])
        for (const { label } of right.length ? right : [{}]) yield { k, id, label };
    }, "k string, id bigint, label string");
    const both = facts.groupBy("k").cogroup(labels.groupBy("k"));
    await agree(t, checksum(both.apply(join)), own);

    const rightFirst = cogroupUdf(
      async function* (_key, left, right) {
        const sizes = { right: Int32Array.of(0), left: Int32Array.of(0) };
        for await (const batch of right) sizes.right[0] += batch.numRows;
        for await (const batch of left) sizes.left[0] += batch.numRows;
        yield* tableFromArrays(sizes).batches;
      },
      "left int, right int",
      { arrow: true },
    );
    t.strictSame(
      await both
        .apply(rightFirst)
        .selectExpr("sum(left) l", "sum(right) r", "max(left) m")
        .collect(),
      [{ l: 25_030n, r: 5n, m: 25_000 }],
    );
  });
}
