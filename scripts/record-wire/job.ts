// One small task of each kind. The tap saves each under the name that `record` gives it.
import { writeFileSync } from "node:fs";
import {
  aggregateUdf,
  cogroupUdf,
  groupUdf,
  partitionUdf,
  SparkSession,
  statefulUdf,
  tableUdf,
  taskContext,
  udf,
  Window,
  type DataFrame,
  type StreamingQuery,
} from "spark-node";

interface Sale {
  shop: string;
  amount: number;
}

const spark = await SparkSession.builder().appName("record").getOrCreate();
const sales = spark
  .range(0, 5, 1, 1)
  .selectExpr("if(id < 3, 'a', 'é') as shop", "int(id + 1) as amount");
sales.createOrReplaceTempView("sales");

async function record(name: string, query: DataFrame): Promise<void> {
  writeFileSync("name", name);
  await query.collect().catch((error: unknown) => {
    if (name !== "failure") throw error;
  });
}

const calls = spark.accumulator();
const twice = udf((amount: number) => (calls.add(1), amount * 2), "int");
const label = udf((shop: string) => `${shop} in ${taskContext().timeZone}`, "string");
await record("scalar", sales.select(twice(twice("amount")), label("shop")));

const same = udf((value: unknown) => value as never, "a array<decimal(5,2)>, m map<int,date>");
const nested = "named_struct('a', array(1.5BD, null), 'm', map(amount, date'2020-01-31')) as value";
await record("nested", sales.limit(1).selectExpr(nested).select(same("value")));

const picky = (amount: number): number => {
  if (amount === 5) throw new RangeError("too much");
  return amount;
};
await record("failure", sales.select(udf(picky, "int")("amount")));

const total = aggregateUdf({ init: () => 0, add: (sum, amount: number) => sum + amount }, "int");
const growing = Window.partitionBy("shop").orderBy("amount");
await record("aggregate", sales.groupBy("shop").agg(total("amount")));
await record("window", sales.select(total("amount").over(growing)));

const thirds = tableUdf((n: number) => (n % 3 ? [] : [{ n }, { n: -n }]), "n int");
spark.udf.register("thirds", thirds);
await record("table", spark.sql("select n from sales, lateral thirds(amount)"));

const amounts = partitionUdf(async function* (rows: AsyncIterable<Sale>) {
  for await (const { amount } of rows) yield { n: amount };
}, "n int");
await record("partition", sales.mapPartitions(amounts));

const count = groupUdf((_key, rows) => [{ n: rows.length }], "n int");
await record("group", sales.groupBy("shop").apply(count));

const both = cogroupUdf((_key, left, right) => [{ n: left.length * 10 + right.length }], "n int");
const small = spark.range(0, 1, 1, 1).selectExpr("'a' as shop").groupBy("shop");
await record("cogroup", sales.groupBy("shop").cogroup(small).apply(both));

const rates = await spark.broadcast([1, 2]);
await record("broadcast", sales.select(udf(() => rates.value.length, "int")()));

// A callback starts when its batch has been computed, so it names the next one's task.
const running = statefulUdf(
  (_key, rows, state) => [{ n: (state.value = (state.value ?? 200) + rows.length) }],
  "n int",
  { state: "int", outputMode: "update" },
);
writeFileSync("name", "new state");
const query: StreamingQuery = spark.readStream
  .format("rate-micro-batch")
  .options({ rowsPerBatch: 5, numPartitions: 1 })
  .load()
  .selectExpr("value % 2 as parity")
  .groupBy("parity")
  .apply(running)
  .writeStream.outputMode("update")
  .option("checkpointLocation", "checkpoint")
  .foreachBatch((_df, id) => (id === 0n ? writeFileSync("name", "stored state") : query.stop()))
  .start();
await query.awaitTermination();

await spark.stop();
