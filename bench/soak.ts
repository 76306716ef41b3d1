// Runs 10,000 tasks on real Spark, with failures, crashes and cancellations among them, and prints
// what our processes hold as it goes: npm run bench:soak [-- tasks]
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { SparkSession, udf, type DataFrame, type SparkNodeError } from "spark-node";
import { residentBytes } from "../src/daemon/process-probes.js";

const TASKS = Number(process.argv[2] ?? 10_000);
const TASKS_PER_JOB = 100;
const ROWS_PER_TASK = 500;
const SAMPLES = 10;
const MB = 1024 * 1024;

function childrenOf(parent: number, pattern = "."): number[] {
  const pids = execFileSync("pgrep", ["-P", String(parent), "-f", "--", pattern]);
  return pids.toString().trim().split("\n").map(Number);
}

function sample(): Record<string, number> {
  const descriptors = (pid: number): number => readdirSync(`/proc/${pid}/fd`).length;
  const [shell] = childrenOf(process.pid, "spark-submit");
  const [jvm] = childrenOf(shell, "java");
  const [daemon] = childrenOf(jvm, "spark-node-worker");
  const workers = childrenOf(daemon, "--worker");
  return {
    processes: 1 + childrenOf(daemon).length,
    "daemon MB": Math.round(residentBytes(daemon) / MB),
    "daemon descriptors": descriptors(daemon),
    "largest worker MB": Math.round(Math.max(...workers.map(residentBytes)) / MB),
    "most worker descriptors": Math.max(...workers.map(descriptors)),
  };
}

async function expectFailure(action: Promise<unknown>, code?: string): Promise<void> {
  try {
    await action;
  } catch (error) {
    if (code === undefined || (error as SparkNodeError).code === code) return;
    throw error;
  }
  throw new Error("A job that should have failed succeeded.");
}

const spark = await SparkSession.builder()
  .master("local[2]")
  .config("spark.ui.enabled", "false")
  .config("spark.python.task.killTimeout", "100ms")
  .getOrCreate();
const oneTask = (fn: () => number): DataFrame => spark.range(0, 1, 1, 1).select(udf(fn, "int")());
const spin = (): number => {
  for (;;);
};

const FAULTS = [
  () => expectFailure(oneTask(() => JSON.parse("{") as number).collect(), "ERR_FUNCTION_FAILED"),
  () => expectFailure(oneTask(() => process.exit(3)).collect(), "ERR_WORKER_DIED"),
  () => expectFailure(oneTask(spin).collect({ signal: AbortSignal.timeout(300) })),
];

const samples: Record<string, number>[] = [];
const jobs = Math.ceil(TASKS / TASKS_PER_JOB);
for (let job = 1; job <= jobs; job++) {
  // Each job has code of its own, so the workers' caches turn over.
  const label = udf((id: bigint) => `${job}:${id}`, "string");
  const rows = spark.range(0, TASKS_PER_JOB * ROWS_PER_TASK, 1, TASKS_PER_JOB);
  const wrong = rows.select("id", label("id").as("s")).filter(`s != concat('${job}:', id)`);
  if ((await wrong.count()) !== 0) throw new Error(`Job ${job} gave wrong rows.`);

  if (job % Math.ceil(jobs / SAMPLES) === 0) {
    // A cancelled task's worker has a few seconds to be killed.
    await sleep(3000);
    samples.push({ tasks: job * TASKS_PER_JOB, ...sample() });
  }
  // Each fault costs a worker, so the second half has none: long-lived workers must be flat too.
  if (job <= jobs / 2) await FAULTS[job % FAULTS.length]();
}
console.table(samples);
await spark.stop();
