// What packages cost a job before its first result, on an executor that has run none of our code:
// npm run bench:start-up -- [rounds] [another built clone, whose job with no packages is timed too]
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { findSparkHome } from "../src/driver/install-spark.js";

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const ROUNDS = Number(process.argv[2] ?? 3);
const OTHER = process.argv.at(3);

/** Spark's own start is left out: it takes ten times as long as the rest, and varies by more. */
const job = (head: string, test: string): string => `
  import { SparkSession, udf } from "spark-node";
  ${head}
  const loaded = performance.now();
  const spark = await SparkSession.builder().master("local-cluster[1,1,1024]").config("spark.ui.enabled", "false").getOrCreate();
  await spark.range(1).collect();
  const start = performance.now();
  await spark.range(1).select(udf((id) => ${test}, "boolean")("id")).collect();
  console.log(JSON.stringify([loaded, performance.now() - start]));
  await spark.stop();`;

const PLAIN = job("", "id === 0n");
const ZOD = job(
  'import { z } from "zod"; const schema = z.bigint();',
  "schema.safeParse(id).success",
);

const scratch = mkdtempSync(join(tmpdir(), "start-up-"));
const SPARK_HOME = await findSparkHome();

function time(source: string, clone: string, cache: string): number[] {
  const cwd = mkdtempSync(join(scratch, "job-"));
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(clone, join(cwd, "node_modules/spark-node"));
  symlinkSync(join(ROOT, "node_modules/zod"), join(cwd, "node_modules/zod"));
  writeFileSync(join(cwd, "job.mjs"), source);
  const env = {
    ...process.env,
    SPARK_HOME,
    SPARK_LOCAL_IP: "127.0.0.1",
    SPARK_NODE_CACHE: join(scratch, cache),
  };
  return JSON.parse(
    execFileSync(process.execPath, ["job.mjs"], { cwd, env, encoding: "utf8" }),
  ) as number[];
}

const times = new Map<string, number[][]>();
try {
  for (let round = 0; round < ROUNDS; round++) {
    const forms: [name: string, source: string, clone: string][] = [
      ["no packages", PLAIN, ROOT],
      ["zod, first job", ZOD, ROOT],
      ["zod, second job", ZOD, ROOT],
    ];
    if (OTHER !== undefined) forms.push(["no packages, other clone", PLAIN, resolve(OTHER)]);
    for (const [name, source, clone] of forms) {
      times.set(name, [...(times.get(name) ?? []), time(source, clone, `cache-${round}`)]);
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

function summary(values: number[]): string {
  const sorted = values.map((it) => Math.round(it)).sort((a, b) => a - b);
  return `${sorted[sorted.length >> 1]} (${sorted[0]}–${sorted.at(-1)})`;
}

console.table(
  Array.from(times, ([name, runs]) => ({
    job: name,
    "imports, ms": summary(runs.map(([loaded]) => loaded)),
    "first result, ms": summary(runs.map(([, first]) => first)),
  })),
);
