import { lit, SparkSession } from "spark-node";
import { greet, surroundings } from "./udfs.js";

const spark = await SparkSession.builder().getOrCreate();
const found = spark
  .sql("SELECT * FROM range(0, 2, 1, 2)")
  .select(greet("id").as("greeting"), surroundings(lit(process.argv[2])).as("surroundings"));
for (const row of await found.collect()) console.log(`${row.greeting}\n${row.surroundings}`);
await spark.stop();
