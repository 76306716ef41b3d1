import { aggregateUdf, groupUdf, partitionUdf, udf } from "spark-node";
import { rejection } from "../../support/rejection.js";
import { isAtLeast, isOperatorOn } from "../../support/spark.js";

export async function memoryCap(t, { spark }) {
  const settings = {
    "spark.node.memory": "200m",
    "spark.sql.execution.arrow.maxRecordsPerBatch": 40,
  };
  for (const [key, value] of Object.entries(settings)) spark.conf.set(key, value);
  t.teardown(() => Object.keys(settings).forEach((key) => spark.conf.unset(key)));
  const one = spark.range(0, 1, 1, 1);

  const buffers = udf(
    () => {
      for (const kept = []; ;) kept.push(Buffer.alloc(1e6, 1));
    },
    "int",
    { name: "buffers" },
  );
  t.match(await rejection(one.select(buffers("id")).collect()), {
    code: "ERR_MEMORY_CAP",
    message:
      /^buffers\(0n\), row 1 of partition 0, ran out of memory: it used \d+ MB .* cap of 200 MB \(spark\.node\.memory\)/,
  });

  const flood = partitionUdf(function* () {
    for (let row = 0; row < 4000; row++) yield { s: String(row % 10).repeat(100_000) };
  }, "s string");
  const flooded = one.mapPartitions(flood).selectExpr("sum(length(s)) n");
  t.strictSame(await flooded.collect(), [{ n: 400_000_000n }], "a generator's rows do not pile up");

  const group = spark
    .range(0, 2400, 1, 1)
    .selectExpr("int(id < 0) k", "repeat(string(id % 10), 100000) s")
    .coalesce(1)
    .groupBy("k");
  const rows = groupUdf((_key, rows) => [{ n: rows.length }], "n int", { name: "rows" });
  const tooBig = {
    code: "ERR_MEMORY_CAP",
    message: /rows.*(\d+ MB.*200 MB|200 MB.*\d+ MB of one group)/,
  };
  t.match(await rejection(group.apply(rows).collect()), tooBig, "a group of 240 MB as rows");

  const letters = aggregateUdf({ init: () => 0, add: (n, s) => n + s.length }, "int", {
    name: "rows",
  });
  const counted = group.agg(letters("s").as("n")).select("n").collect();
  const comesInPieces = isOperatorOn || isAtLeast("4.1");
  if (comesInPieces) t.strictSame(await counted, [{ n: 240_000_000 }], "an aggregate streams it");
  else t.match(await rejection(counted), tooBig, "Spark sends it in one piece");

  const batches = groupUdf(
    async function* (_key, batches) {
      for await (const batch of batches) yield batch.select(["k"]);
    },
    "k int",
    { arrow: true, name: "rows" },
  );
  const streamed = group.apply(batches).count();
  if (comesInPieces) t.equal(await streamed, 2400, "so does arrow: true");
  else t.match(await rejection(streamed), tooBig);
}

export async function hugeResults(t, { spark }) {
  spark.conf.set("spark.sql.execution.arrow.useLargeVarTypes", true);
  t.teardown(() => spark.conf.unset("spark.sql.execution.arrow.useLargeVarTypes"));
  const megabyte = udf((id) => Buffer.alloc(1_000_000, Number(id)), "binary");
  const label = udf((id) => `n${id}`, "string");
  const results = spark
    .range(0, 2200, 1, 1)
    .select("id", megabyte("id").as("b"), label("id").as("s"));
  const totals = results.selectExpr(
    "sum(length(b)) bytes",
    "count_if(s = concat('n', id) and conv(hex(substr(b, -1)), 16, 10) = id % 256) rows",
  );
  t.strictSame(await totals.collect(), [{ bytes: 2_200_000_000n, rows: 2200n }]);
}
