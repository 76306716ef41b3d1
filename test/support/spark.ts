import { delimiter, join } from "node:path";
import { SparkSession } from "spark-node";
import { installSpark } from "../../src/driver/install-spark.js";
import { layoutFor } from "../../src/protocol/spark-lines.js";

export { ROOT, run } from "./run.js";

/** The Spark line under test. */
export const sparkLine = layoutFor(process.env.SPARK_LINE ?? "4.3").line;

export function isAtLeast(line) {
  return sparkLine >= line;
}

/** Installs the line's pyspark package if it is not yet in the cache. */
export function sparkHome(line = sparkLine) {
  return installSpark(line);
}

/** Settings that make small jobs quick. */
export const QUICK_CONF = {
  "spark.ui.enabled": "false",
  "spark.sql.shuffle.partitions": "2",
  "spark.driver.host": "127.0.0.1",
  "spark.driver.bindAddress": "127.0.0.1",
};

/** A short-lived JVM spends more on optimising its code than it gains. */
export const QUICK_JVM = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:-UsePerfData";

/** The environment for a child process that starts Spark. */
export async function sparkEnv(line = sparkLine) {
  const home = await sparkHome(line);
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
