import { setTimeout as sleep } from "node:timers/promises";
import { taskContext, udf } from "spark-node";
import t from "tap";
import { eventually } from "../../support/processes.js";
import { scratchFolder } from "../../support/scratch.js";
import { startSidecar, stopSidecar } from "../../support/sidecar.js";
import { isAtLeast, QUICK_JVM, startSession } from "../../support/spark.js";

const dir = scratchFolder();
let sidecar = await startSidecar(dir);
const spark = await startSession({
  "spark.master": "local-cluster[1,1,1024]",
  "spark.executor.extraJavaOptions": QUICK_JVM,
  "spark.node.sidecar": dir,
});
t.teardown(async () => {
  await spark.stop();
  await stopSidecar(sidecar);
});

const firstOf = (f) => spark.range(0, 1, 1, 1).select(f().as("r")).select("r.*").first();
const whereItRan = () => ({ attempt: taskContext().attemptNumber, parent: process.ppid });
const PLACE = "attempt int, parent int";

for (const signal of ["SIGTERM", "SIGKILL"]) {
  t.test(`a restart by ${signal} between tasks costs an attempt only on Spark 3.5`, async (t) => {
    const look = udf(whereItRan, PLACE);
    t.strictSame(await firstOf(look), { attempt: 0, parent: sidecar.pid });
    await stopSidecar(sidecar, signal);
    sidecar = await startSidecar(dir);
    const attempt = isAtLeast("4.0") ? 0 : 1;
    t.strictSame(await firstOf(look), { attempt, parent: sidecar.pid });
  });
}

t.test("a task that a restart cuts off is retried through the new sidecar", async (t) => {
  const slowAtFirst = udf(async () => {
    if (taskContext().attemptNumber === 0) await sleep(600_000);
    return whereItRan();
  }, PLACE);
  const result = firstOf(slowAtFirst);
  await eventually(() => sidecar.metric('workers{state="busy"}'), "the task to start");
  await stopSidecar(sidecar, "SIGKILL");
  sidecar = await startSidecar(dir);
  t.strictSame(await result, { attempt: 1, parent: sidecar.pid });
});
