// Runs a query on each state store. In their second batches, which have saved their state and
// written their rows but are not committed, it prints "ready" and waits to be killed.
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { startSession } from "../../support/spark.js";
import { fileStream, STORE_SETTING, STORES } from "../../support/streams.js";
import { SCHEMA, totalsWith } from "./totals.js";

const [root] = process.argv.slice(2);
const spark = await startSession();
const queries = Object.entries(STORES).map(([name, store]) => {
  spark.conf.set(STORE_SETTING, store);
  const stream = fileStream(spark, SCHEMA, join(root, name));
  return stream.start(stream.read().groupBy("k").apply(totalsWith()), async (df, batchId) => {
    const rows = await df
      .selectExpr("to_json(struct(k, string(total) total, count)) json")
      .collect();
    appendFileSync(join(stream.folder, "written"), rows.map(({ json }) => `${json}\n`).join(""));
    if (batchId === 0n) return;
    console.log("ready");
    // One task, which leaves the other core to the other query.
    await spark.sql("select reflect('java.lang.Thread', 'sleep', 600000L)").collect();
  });
});
await Promise.all(queries.map((query) => query.awaitTermination()));
