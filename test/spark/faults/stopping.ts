import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { udf } from "spark-node";
import { eventually, exists } from "../../support/processes.js";
import { rejection } from "../../support/rejection.js";
import { scratchFolder } from "../../support/scratch.js";

/** A query that writes its worker's pid to `pidFile`, and then never ends. */
export function endlessQuery(spark, pidFile) {
  const spin = udf(() => {
    setInterval(() => {}, 10);
    writeFileSync(pidFile, `${process.pid}\n`);
    for (;;);
  }, "int");
  return spark.range(0, 100_000, 1, 1).select(spin("id"));
}

export async function pidIn(file) {
  const written = () => existsSync(file) && /^(\d+)\n/.exec(readFileSync(file, "utf8"));
  return Number((await eventually(written, `a pid in ${file}`))[1]);
}

export async function stopping(t, { spark, workers }) {
  await t.test("limit(1) over 1,000 strings of 1 MB, 20 times", async (t) => {
    spark.conf.set("spark.sql.execution.arrow.maxRecordsPerBatch", 10);
    t.teardown(() => spark.conf.unset("spark.sql.execution.arrow.maxRecordsPerBatch"));
    const same = udf((text) => text, "string", { deterministic: false });
    const texts = spark.range(0, 1000, 1, 1).selectExpr("repeat(string(id % 10), 1000000) s");
    const first = texts.select(same("s").as("s")).selectExpr("length(s) n").limit(1);
    const before = workers().length;
    for (let round = 0; round < 20; round++)
      t.strictSame(await first.collect(), [{ n: 1_000_000 }]);
    t.ok(await eventually(() => workers().length <= before + 1, "abandoned workers to end"));
  });

  await t.test("cancelling an endless loop ends only its own worker", async (t) => {
    const folder = scratchFolder();
    const [looping, waiting, go] = ["looping", "waiting", "go"].map((name) => join(folder, name));
    const patient = udf(async () => {
      writeFileSync(waiting, `${process.pid}\n`);
      while (!existsSync(go)) await sleep(20);
      return process.pid;
    }, "int");
    const cancel = new AbortController();
    const cancelled = rejection(endlessQuery(spark, looping).collect({ signal: cancel.signal }));
    const healthy = spark.range(0, 1, 1, 1).select(patient("id").as("pid")).collect();
    const [stuck, survivor] = [await pidIn(looping), await pidIn(waiting)];

    cancel.abort();
    await cancelled;
    await eventually(() => !exists(stuck), "the looping worker to be killed");
    writeFileSync(go, "");
    t.strictSame(await healthy, [{ pid: survivor }]);
  });
}
