// One file, so that the other jobs run while Spark Connect's ended sessions time out.
import { join } from "node:path";
import t from "tap";
import { scratchFolder } from "../../support/scratch.js";
import { isAtLeast } from "../../support/spark.js";
import { hasConnectServer, testConnect } from "./connect.js";
import { testJava } from "./java.js";
import { testPySpark } from "./pyspark.js";
import { testStandalone } from "./standalone.js";
import { build, JOBS } from "./support.js";
import { testTraps } from "./traps.js";

const timeout = 900_000;
const cwd = scratchFolder();
const [zip, jar] = ["udfs.zip", "udfs.jar"].map((it) =>
  build(join(JOBS, "udfs.ts"), join(cwd, it)),
);
const built = { cwd, zip, jar };

let testEndedSessions;
await t.test("Spark Connect", { timeout }, async (t) => {
  t.equal(await hasConnectServer(), isAtLeast("4.0"), "pyspark has the server from 4.0");
  if (isAtLeast("4.0")) testEndedSessions = await testConnect(t, built);
});
await t.test("PySpark", { timeout }, (t) => testPySpark(t, built));
await t.test("Java", { timeout }, (t) => testJava(t, built));
await t.test("traps", { timeout }, (t) => testTraps(t, built));
await t.test("a standalone cluster", { timeout }, (t) => testStandalone(t, built));
if (testEndedSessions) await t.test("ended Spark Connect sessions", { timeout }, testEndedSessions);
