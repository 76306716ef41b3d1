// A job for a jar. Its first argument says how it ends.
import { readFileSync } from "node:fs";
import { SparkSession, sparkFile, udf } from "spark-node";
import { z } from "zod";
import { refuse } from "./words.js";

const [ending, ...args] = process.argv.slice(2);
const throwIf = (moment: string) => {
  if (ending === moment) throw new Error(`thrown ${moment}`);
};
const rate = () => JSON.parse(readFileSync("rates.json", "utf8")).rate;

throwIf("before");
if (ending === "idle") process.exit(0);
const builder = SparkSession.builder();
if (ending === "late") builder.config("spark.driver.memory", "3g");
const spark = await builder.getOrCreate();
throwIf("during");

if (ending === "never") {
  const spin = udf(() => {
    console.log("the worker spins");
    for (;;);
  }, "int");
  void spark.range(0, 1, 1, 1).select(spin()).collect();
  await new Promise((resolve) => process.on("SIGTERM", () => {}) && setTimeout(resolve, 3000));
  console.log("the driver spins");
  for (;;);
}

if (ending === "well") {
  const text = z.string().trim();
  const words = await spark.broadcast(["zero", "one"]);
  const calls = spark.accumulator();
  const look = udf((id: bigint) => {
    calls.add(1);
    const note = readFileSync(sparkFile("note.txt"), "utf8");
    return [text.parse(` ${words.value[Number(id)]}`), args[0], note, rate()].join("|");
  }, "string");
  const node = udf(() => process.execPath, "string");
  const ids = spark.createDataFrame([{ id: 0n }, { id: 1n }], "id long").coalesce(1);
  const rows = await ids.select(look("id").as("seen"), node().as("node")).collect();
  const callCount = calls.value;
  const failure = await ids
    .select(udf(refuse, "string")("id"))
    .collect()
    .catch((error) => error.stack);
  const batches = [];
  const query = spark.readStream
    .format("rate-micro-batch")
    .options({ rowsPerBatch: 2, numPartitions: 1 })
    .load()
    .writeStream.foreachBatch(async (batch, id) => {
      batches.push(`${id}: ${(await batch.select(look("value").as("seen")).first()).seen}`);
      await query.stop();
    })
    .start();
  await query.awaitTermination();
  const report = {
    batches,
    args,
    seen: rows.map((row) => row.seen),
    calls: callCount,
    onDriver: [readFileSync("note.txt", "utf8"), rate()],
    nodes: [process.execPath, rows[0].node],
    failure,
    name: spark.conf.get("spark.app.name"),
  };
  console.log(`REPORT ${JSON.stringify(["job", report])}`);
}

await spark.stop();
throwIf("after");
if (ending === "twice") {
  const second = await builder.getOrCreate();
  const twice = udf((id: bigint) => id * 2n, "long");
  console.log(
    `second session: ${(await second.range(21, 22).select(twice("id").as("n")).first()).n}`,
  );
  process.exitCode = 7;
}
