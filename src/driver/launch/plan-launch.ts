import { tmpdir } from "node:os";
import { join } from "node:path";
import { SparkNodeError } from "../../errors.js";
import type { JvmLaunch } from "../thread/jvm-process.js";
import { defaultLogConfig } from "./log-config.js";
import { SUBMIT_OPTIONS_VARIABLE } from "./submit-options.js";
import { submittedSettings } from "./submitted-settings.js";

/**
 * The settings that spark-submit or the JVM's own start must see. The rest may be secrets, so they
 * go through the gateway and stay off the command line.
 */
export const LAUNCH_SETTINGS =
  /^spark\.(master|files|archives|jars(\..+)?|(submit|kerberos)\..+|driver\.(memory|extra.+|defaultJavaOptions|userClassPathFirst))$/;

/** With this in the place of an application, spark-submit runs Spark's Py4J gateway. No Python runs. */
export const GATEWAY_APPLICATION = "pyspark-shell";

export function planLaunch(
  sparkHome: string,
  submitOptions: readonly string[],
  settings: ReadonlyMap<string, string>,
): JvmLaunch {
  const options = [
    ...["--conf", `spark.ui.showConsoleProgress=${process.stderr.isTTY === true}`],
    ...submitOptions,
    ...[...settings]
      .filter(([key]) => LAUNCH_SETTINGS.test(key))
      .flatMap(([key, value]) => ["--conf", `${key}=${value}`]),
  ];
  checkDriverRunsHere(options);
  checkNotRemote(options);
  const env: NodeJS.ProcessEnv = { ...process.env, SPARK_HOME: sparkHome };
  delete env[SUBMIT_OPTIONS_VARIABLE];
  // The progress bar's width.
  if (process.stderr.columns) env.COLUMNS ??= String(process.stderr.columns);
  return {
    command: [join(sparkHome, "bin", "spark-submit"), ...options, GATEWAY_APPLICATION],
    env,
    tempFolder: tmpdir(),
    logConfig: defaultLogConfig(sparkHome, options, env),
  };
}

function checkDriverRunsHere(options: readonly string[]): void {
  if (submittedSettings(options).get("spark.submit.deployMode") === "cluster") {
    throw new SparkNodeError(
      "ERR_UNSUPPORTED",
      "The job is already running here, so it is too late for cluster deploy mode. Start it with " +
        "spark-node submit --deploy-mode cluster, or set spark.submit.deployMode to client.",
    );
  }
}

export function checkNotRemote(options: readonly string[]): void {
  if (/(^|\0)--remote[=\0]/.test(options.join("\0"))) {
    throw new SparkNodeError(
      "ERR_UNSUPPORTED",
      "A TypeScript job cannot be a Spark Connect client (--remote). Use --master, or give the " +
        "Connect server the functions as a .jar from spark-node build.",
    );
  }
}
