import { lit, SparkSession, statefulUdf } from "spark-node";

const count = statefulUdf(
  (_key, rows, state) => [{ n: (state.value = (state.value ?? 0) + rows.length) }],
  "n int",
  { state: "int", outputMode: "update" },
);

const spark = await SparkSession.builder().getOrCreate();
const rows = spark.readStream.format("rate-micro-batch").option("rowsPerBatch", 3).load();
try {
  rows.groupBy().apply(count);
} catch (error) {
  console.log("REFUSED", (error as Error).message);
}
await new Promise<void>((resolve) => {
  rows
    .groupBy(lit("all"))
    .apply(count)
    .writeStream.outputMode("update")
    .foreachBatch(async (df, batchId) => {
      if (batchId < 2n) console.log("COUNT", (await df.first())?.n);
      else await new Promise(() => resolve());
    })
    .start();
});
// The query is in the middle of a batch.
await spark.stop();
