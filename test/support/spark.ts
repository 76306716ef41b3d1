import { delimiter, join } from "node:path";
import { SparkSession } from "spark-node";
import { installSpark } from "../../src/driver/install-spark.js";
import { layoutFor } from "../../src/protocol/spark-lines.js";

export { ROOT, run } from "./run.js";

/** The Spark under test: a line, for its newest patch, or one patch such as 4.0.0. */
export const sparkRelease = process.env.SPARK_LINE ?? "4.3";
export const sparkLine = layoutFor(sparkRelease).line;

export function isAtLeast(line) {
  return sparkLine >= line;
}

/** Installs the release's pyspark package if it is not yet in the cache. */
export function sparkHome(release = sparkRelease) {
  return installSpark(release);
}

/** Whether the test runs on our operator, as a job does unless it says otherwise. */
export const isOperatorOn = process.env.OPERATOR !== "false";

/** Settings that make small jobs quick. */
export const QUICK_CONF = {
  ...(!isOperatorOn && { "spark.node.operator": "false" }),
  "spark.ui.enabled": "false",
  "spark.sql.shuffle.partitions": "2",
  "spark.driver.host": "127.0.0.1",
  "spark.driver.bindAddress": "127.0.0.1",
};

/** A short-lived JVM spends more on optimising its code than it gains. */
export const QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData";

/** The environment for a child process that starts Spark. */
export async function sparkEnv(release = sparkRelease) {
  const home = await sparkHome(release);
  return {
    ...process.env,
    SPARK_HOME: home,
    SPARK_LOCAL_IP: "127.0.0.1",
    SPARK_SUBMIT_OPTS: QUICK_JVM,
    SPARK_LAUNCHER_OPTS: QUICK_JVM,
    PATH: join(home, "bin") + delimiter + process.env.PATH,
  };
}

/** Starts Spark with this process as its driver. */
export async function startSession(config = {}) {
  Object.assign(process.env, await sparkEnv());
  const { "spark.master": master = "local[2]", ...rest } = { ...QUICK_CONF, ...config };
  let builder = SparkSession.builder().appName("test").master(master);
  for (const [key, value] of Object.entries(rest)) builder = builder.config(key, value);
  return builder.getOrCreate();
}
