// spark-node submit job.ts INPUT OUTPUT
import { SparkSession } from "spark-node";
import { sessions } from "./sessions.js";

const [input, output] = process.argv.slice(2);
const spark = await SparkSession.builder().config("spark.sql.shuffle.partitions", 2).getOrCreate();

const query = spark.readStream
  .schema("user string, at timestamp")
  .json(input)
  .withWatermark("at", "10 minutes")
  .groupBy("user")
  .apply(sessions)
  .writeStream.foreachBatch(async (df, batchId) => {
    await df.write.mode("overwrite").json(`${output}/sessions/batch=${batchId}`);
    console.log(`batch ${batchId}: ${await df.count()} sessions`);
  })
  .option("checkpointLocation", `${output}/checkpoint`)
  .trigger({ availableNow: true })
  .start();
await query.awaitTermination();
await spark.stop();
