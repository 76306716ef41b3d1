// Executors in JVMs of their own, which must fetch the worker file.
import { join } from "node:path";
import t from "tap";
import { descendants, eventually, exists, sparkProcesses } from "../support/processes.js";
import { rejection } from "../support/rejection.js";
import { scratchFolder } from "../support/scratch.js";
import { QUICK_JVM, startSession } from "../support/spark.js";
import { endlessQuery, pidIn } from "./faults/stopping.js";
import scalarSuite from "./suites/scalar.wire.js";
import { addsAnyName } from "./suites/traps.wire.js";

const spark = await startSession({
  "spark.master": "local-cluster[2,1,1024]",
  "spark.executor.extraJavaOptions": QUICK_JVM,
  "spark.sql.session.timeZone": "UTC",
  "spark.task.maxFailures": "1",
});

await t.test("scalar functions", { timeout: 300_000 }, (t) => scalarSuite(t, spark));
await t.test("added files", { timeout: 120_000 }, (t) => addsAnyName(t, spark));

await t.test(
  "an executor that gets SIGKILL leaves nothing behind",
  { timeout: 120_000 },
  async (t) => {
    const pidFile = join(scratchFolder(), "pid");
    const failed = rejection(endlessQuery(spark, pidFile).collect());
    const worker = await pidIn(pidFile);
    const parentOf = (child) => descendants().find(({ pid }) => pid === child).parent;
    const executor = parentOf(parentOf(worker));
    const ours = descendants(executor);
    t.ok(ours.length >= 3, "a daemon, its reaper and a worker");

    process.kill(executor, "SIGKILL");
    await eventually(
      () => !ours.some(({ pid }) => exists(pid)),
      "the executor's children to end",
      5,
    );
    t.equal((await failed).code, "ERR_SPARK");
  },
);

const started = sparkProcesses();
await spark.stop();
t.ok(await eventually(() => !started.some(({ pid }) => exists(pid)), "every process to end"));
