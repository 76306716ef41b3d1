import { setTimeout as sleep } from "node:timers/promises";
import type { Float64, RecordBatch, Vector } from "apache-arrow";
import { SparkSession, Window } from "spark-node";
import { aggregateUdf, cogroupUdf, groupUdf, partitionUdf } from "spark-node";
import { lazy, tableUdf, udf, vectorUdf } from "spark-node";

interface Sale {
  shop: string;
  items: string;
  price: number;
}

const spark = await SparkSession.builder().appName("kinds").getOrCreate();
const sales = spark.createDataFrame(
  [
    { shop: "north", items: "tea,jam", price: 8 },
    { shop: "north", items: "tea", price: 2 },
    { shop: "south", items: "bread", price: 4 },
  ],
  "shop string, items string, price double",
);
sales.createOrReplaceTempView("sales");

const itemCount = udf((items: string) => items.split(",").length, "int", { skipNulls: true });
await sales.select(itemCount("items").as("count")).show();

const region = udf(
  async (shop: string) => {
    await sleep(10); // A call to a service would go here.
    return shop.toUpperCase();
  },
  "string",
  { concurrency: 32 },
);
await sales.select(region("shop").as("region")).show();

const withTax = vectorUdf(
  (prices: Vector<Float64>) => Array.from(prices, (price) => price && price * 1.25),
  "double",
);
await sales.select(withTax("price").as("gross")).show();

const mean = aggregateUdf(
  {
    init: () => ({ sum: 0, count: 0 }),
    add: ({ sum, count }, price: number) => ({ sum: sum + price, count: count + 1 }),
    merge: (a, b) => ({ sum: a.sum + b.sum, count: a.count + b.count }),
    finish: ({ sum, count }) => (count === 0 ? null : sum / count),
  },
  "double",
  { skipNulls: true },
);
await sales.groupBy("shop").agg(mean("price").as("mean")).show();
await sales
  .select(mean("price").over(Window.partitionBy("shop").orderBy("price")).as("so_far"))
  .show();

const eachItem = tableUdf(function* (items: string) {
  for (const item of items.split(",")) yield { item };
}, "item string");
spark.udf.register("each_item", eachItem);
await spark.sql("SELECT shop, item FROM sales, LATERAL each_item(items)").show();

const cheap = partitionUdf(async function* (rows: AsyncIterable<Sale>) {
  for await (const { items, price } of rows) if (price < 3) yield { bargain: items };
}, "bargain string");
await sales.mapPartitions(cheap).show();

const shares = groupUdf(({ shop }: Pick<Sale, "shop">, rows: Sale[]) => {
  const total = rows.reduce((sum, { price }) => sum + price, 0);
  return rows.map(({ price }) => ({ shop, share: price / total }));
}, "shop string, share double");
await sales.groupBy("shop").apply(shares).show();

const staff = spark.createDataFrame([{ shop: "north" }, { shop: "east" }], "shop string");
const workload = cogroupUdf(
  ({ shop }: Pick<Sale, "shop">, sold, working) => [
    { shop, sales: sold.length, staff: working.length },
  ],
  "shop string, sales int, staff int",
);
await sales.groupBy("shop").cogroup(staff.groupBy("shop")).apply(workload).show();

const onlyPrices = partitionUdf(
  async function* (batches: AsyncIterable<RecordBatch>) {
    for await (const batch of batches) yield batch.select(["price"]);
  },
  "price double",
  { arrow: true },
);
await sales.mapPartitions(onlyPrices).show();

const euros = lazy(() => new Intl.NumberFormat("en", { style: "currency", currency: "EUR" }));
const label = udf((price: number) => euros().format(price), "string");
await sales.select(label("price").as("label")).show();

await spark.stop();
