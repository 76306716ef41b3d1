import { SparkSession, col, udf } from "spark-node";

const total = udf((text: string) => JSON.parse(text).total, "double", {
  name: "total",
  onError: "capture",
  timeout: 1000,
});

const [input, output] = process.argv.slice(2);
const spark = await SparkSession.builder().appName("orders").getOrCreate();

const parsed = spark.read.text(input).withColumn("parsed", total("value")).cache();
const failed = col("parsed.error").isNotNull();
await parsed.filter(failed).select("value", "parsed.error.*").write.json(`${output}/rejects`);
await parsed.filter(failed.not()).select("parsed.value").write.json(`${output}/totals`);

await spark.stop();
