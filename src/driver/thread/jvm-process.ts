import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { SparkNodeError } from "../../errors.js";
import type { GatewayEndpoint } from "../gateway/connection.js";
import { relayStderr } from "./relay-stderr.js";

export interface JvmLaunch {
  /** spark-submit and its arguments. */
  readonly command: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly tempFolder: string;
  /** The text of a log4j2.properties, unless the user has configured log4j. */
  readonly logConfig: string | undefined;
}

const POLL_MS = 20;
const STOP_GRACE_MS = 30_000;
// The shell outlives the JVM, so the folder goes however the job or the JVM ends.
const RUN_THEN_REMOVE = 'folder=$1; shift; trap \'rm -rf "$folder"\' EXIT; "$@"';

let jvm: { child: ChildProcess; closed: Promise<unknown>; folder: string } | undefined;

/** Starts Spark's gateway server, which lives until its stdin ends: at the latest, with us. */
export async function startJvm(launch: JvmLaunch): Promise<GatewayEndpoint> {
  const folder = mkdtempSync(join(launch.tempFolder, "spark-node-"));
  const endpointFile = join(folder, "endpoint");
  const env: NodeJS.ProcessEnv = { ...launch.env, _PYSPARK_DRIVER_CONN_INFO_PATH: endpointFile };
  if (launch.logConfig) {
    const logFile = join(folder, "log4j2.properties");
    writeFileSync(logFile, launch.logConfig);
    env.LOG4J_CONFIGURATION_FILE = pathToFileURL(logFile).href;
  }
  // Detached, so that a terminal's Ctrl-C reaches the job alone, which may want to handle it.
  const child = spawn("bash", ["-c", RUN_THEN_REMOVE, "spark-node", folder, ...launch.command], {
    env,
    detached: true,
    stdio: ["pipe", "inherit", "pipe"],
  });
  const lastWords = relayStderr(child.stderr);
  let ending: string | undefined;
  const closed = once(child, "close").then(
    ([code, signal]) => (ending = `ended with ${signal ?? `exit code ${code}`}`),
    (error: Error) => (ending = `could not be run (${error.message})`),
  );
  jvm = { child, closed, folder };

  while (!existsSync(endpointFile)) {
    if (ending) {
      throw new SparkNodeError(
        "ERR_SPARK_START",
        `Spark did not start: ${launch.command[0]} ${ending}.\n${lastWords()}`.trim(),
      );
    }
    await sleep(POLL_MS);
  }
  return takeEndpoint(endpointFile);
}

/** The file holds the port, the secret's length and the secret. */
function takeEndpoint(file: string): GatewayEndpoint {
  const bytes = readFileSync(file);
  rmSync(file);
  return { port: bytes.readInt32BE(0), secret: bytes.toString("utf8", 8) };
}

/** Spark's shutdown hooks cancel its jobs, end its executors and remove its files. */
export async function stopJvm(): Promise<void> {
  if (!jvm) return;
  const { child, closed, folder } = jvm;
  child.stdin?.destroy();
  const kill = setTimeout(() => process.kill(-Number(child.pid), "SIGKILL"), STOP_GRACE_MS);
  await closed;
  clearTimeout(kill);
  rmSync(folder, { recursive: true, force: true });
}
