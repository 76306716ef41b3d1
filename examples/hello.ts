import { SparkSession, col, udf } from "spark-node";

const greeting = "hello";
const greet = udf((name: string) => `${greeting} ${name}`, "string");

const spark = await SparkSession.builder().appName("hello").getOrCreate();
const names = [{ name: "Michael" }, { name: "Andy" }, { name: "Justin" }];
const people = spark.createDataFrame(names, "name string");
await people.select(greet(col("name")).as("name")).show();
await spark.stop();
