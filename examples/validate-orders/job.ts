// spark-node submit examples/validate-orders/job.ts examples/validate-orders/orders.csv OUTPUT
import { col, SparkSession, udf } from "spark-node";
import validator from "validator";

const [input, output] = process.argv.slice(2);
const spark = await SparkSession.builder().appName("validate-orders").getOrCreate();

const regions = await spark.broadcast(
  new Map([
    ["DE", "Europe"],
    ["JP", "Asia"],
    ["US", "Americas"],
  ]),
);
const rejects = spark.accumulator();

const regionIfValid = udf(
  (email: string | null, country: string) => {
    const region = regions.value.get(country);
    if (region && validator.isEmail(email ?? "")) return region;
    rejects.add(1);
    return null;
  },
  "string",
  // Otherwise Spark may call it twice for a row: once to filter, and once to write.
  { deterministic: false },
);

await spark.read
  .option("header", true)
  .schema("id long, email string, country string, total decimal(10,2)")
  .csv(input)
  .withColumn("region", regionIfValid("email", "country"))
  .filter(col("region").isNotNull())
  .write.mode("overwrite")
  .parquet(output);
console.log(`${rejects.value} orders rejected`);

await spark.read.parquet(output).orderBy("id").show();
await spark.stop();
