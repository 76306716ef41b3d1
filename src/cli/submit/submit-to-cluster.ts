import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { constants } from "node:os";
import { basename, join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { buildJob } from "../../archive/job/build-job.js";
import { JOB_CLASS } from "../../archive/job/job-format.js";
import { findSparkHome } from "../../driver/install-spark.js";
import { findJava } from "../../driver/spark-home/find-java.js";
import { SparkNodeError } from "../../errors.js";
import { temporaryFolder } from "../../modules/packages/cache.js";
import { jobOptions, setJobOptions } from "../../modules/travel-options.js";
import type { Submission } from "../submit.js";
import { tell } from "../tell.js";
import { finalStateIn, isSuccess, SUBMIT_LOG_CONFIG } from "./final-status.js";
import { serveJar } from "./serve-jar.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Without these spark-submit ends at once, and with it the jar's server and the job's status. */
const STANDALONE_WAITS = {
  "spark.standalone.submit.waitAppCompletion": "true",
  "spark.master.rest.enabled": "false",
};

/** Builds the job jar, submits it, and gives the exit code. */
export async function submitToCluster(
  { options, travel, job, args }: Submission,
  settings: ReadonlyMap<string, string>,
): Promise<number> {
  const master = settings.get("spark.master") ?? "local";
  if (master.startsWith("local")) {
    throw new SparkNodeError(
      "ERR_INVALID_ARGUMENT",
      "Cluster mode needs a cluster. Give --master yarn, spark://HOST:PORT or k8s://URL, or " +
        "leave out --deploy-mode.",
    );
  }
  findJava();
  const sparkSubmit = join(await findSparkHome(), "bin", "spark-submit");
  setJobOptions(travel);
  // Inside the jar, the arguments are safe from YARN, which drops each "}}" of a command line.
  const { bytes, warnings } = buildJob(job, jobOptions(), args);
  for (const warning of warnings) tell(`Warning: ${warning}`);
  const name = settings.has("spark.app.name") ? [] : ["--name", basename(job)];
  const submit = (...rest: string[]): Promise<Ending> =>
    runSparkSubmit(sparkSubmit, [...options, ...name, "--class", JOB_CLASS, ...rest]);

  if (!master.startsWith("spark://")) {
    const jar = join(temporaryFolder(), "job.jar");
    writeFileSync(jar, bytes);
    return exitCode(await submit(jar));
  }
  const server = await serveJar(bytes, master);
  const waits = Object.entries(STANDALONE_WAITS).flatMap((it) => ["--conf", it.join("=")]);
  const ending = await submit(...waits, server.url).finally(() => server.close());
  return exitCode({ ...ending, state: ending.state ?? "unknown" });
}

interface Ending {
  readonly code: number;
  readonly state: string | undefined;
}

async function runSparkSubmit(program: string, args: readonly string[]): Promise<Ending> {
  const logConfig = join(temporaryFolder(), "log4j2.properties");
  writeFileSync(logConfig, SUBMIT_LOG_CONFIG);
  const { SPARK_SUBMIT_OPTS = "" } = process.env;
  const flag = `-Dlog4j2.configurationFile=${pathToFileURL(logConfig).href}`;
  const child = spawn(program, args, {
    env: { ...process.env, SPARK_SUBMIT_OPTS: `${SPARK_SUBMIT_OPTS} ${flag}` },
    stdio: ["inherit", "inherit", "pipe"],
  });
  for (const signal of SIGNALS) process.on(signal, () => child.kill(signal));
  let state: string | undefined;
  child.stderr.pipe(process.stderr);
  createInterface(child.stderr).on("line", (line) => (state = finalStateIn(line) ?? state));
  const [code, signal] = (await once(child, "close")) as [number | null, NodeJS.Signals];
  return { code: code ?? 128 + constants.signals[signal], state };
}

function exitCode({ code, state }: Ending): number {
  if (code !== 0 || state === undefined || isSuccess(state)) return code;
  tell(`The driver's final state is ${state}. The job's output is in the driver's log.`);
  return 1;
}
