// Every fault, first under a daemon that the executor launches and then under a sidecar.
import t from "tap";
import { udf } from "spark-node";
import { descendants, eventually, exists, workersUnder } from "../support/processes.js";
import { rejection } from "../support/rejection.js";
import { scratchFolder } from "../support/scratch.js";
import { startSidecar, stopSidecar } from "../support/sidecar.js";
import { sparkLine, startSession } from "../support/spark.js";
import { kills } from "./faults/kills.js";
import { hugeResults, memoryCap } from "./faults/memory.js";
import { stopping } from "./faults/stopping.js";
import { userCode } from "./faults/user-code.js";

/** Spark 4.0's JVM runs out of memory as it sends the 240 MB group again for each failed attempt. */
const ROOM_FOR_WHOLE_GROUPS = {
  "spark.driver.memory": "4g",
  "spark.driver.extraJavaOptions": "-XX:MaxDirectMemorySize=10g",
};

const spark = await startSession({
  "spark.master": "local[2,3]",
  ...(sparkLine === "4.0" && ROOM_FOR_WHOLE_GROUPS),
  "spark.sql.session.timeZone": "UTC",
  "spark.python.task.killTimeout": "100ms",
});

async function survive(t, host) {
  for (const faults of [userCode, stopping, kills, memoryCap, hugeResults]) {
    await t.test(faults.name, { timeout: 300_000 }, (t) => faults(t, { spark, ...host }));
  }
}

await t.test("a launched daemon", { timeout: 600_000 }, async (t) => {
  spark.conf.set("spark.node.executable", "/nowhere/node");
  const error = await rejection(
    spark
      .range(0, 1, 1, 1)
      .select(udf(() => 1, "int")())
      .collect(),
  );
  t.match(error, {
    code: "ERR_NODE_NOT_FOUND",
    message: /"\/nowhere\/node".*spark\.node\.executable/,
  });
  spark.conf.unset("spark.node.executable");

  await survive(t, {
    workers: workersUnder,
    async killDaemon(worker) {
      process.kill(descendants().find(({ pid }) => pid === worker).parent, "SIGKILL");
      await eventually(() => !exists(worker), "the dead daemon's looping worker to be killed");
    },
  });
});

await t.test("a sidecar", { timeout: 600_000 }, async (t) => {
  const dir = scratchFolder();
  let sidecar = await startSidecar(dir);
  spark.conf.set("spark.node.sidecar", dir);
  await survive(t, {
    workers: () => workersUnder(sidecar.pid),
    async killDaemon(worker) {
      process.kill(sidecar.pid, "SIGKILL");
      await eventually(() => !exists(worker), "the dead sidecar's looping worker to be killed");
      sidecar = await startSidecar(dir);
    },
  });
  t.equal(await stopSidecar(sidecar), 0);
});

await spark.stop();
