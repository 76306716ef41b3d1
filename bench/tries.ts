// What onError, timeout, concurrency and rateLimit cost and give, on real Spark:
// npm run bench:tries -- [rounds]
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { Agent, get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { lazy, SparkSession, udf, type Column, type DataFrame } from "spark-node";
import { priceOrder } from "./functions.js";
import { median } from "./report/results.js";
import { orderJson } from "./rows.js";

const ROUNDS = Number(process.argv[2] ?? 11);
const ORDERS = 1_500_000;
const CONCURRENCY = 256;
const ANSWER_MS = 50;

/** On a thread of its own, since the driver's calls to the JVM block this one. */
const SERVER = `
  const server = require("node:http").createServer((_, response) => setTimeout(() => response.end("ok"), ${ANSWER_MS}));
  server.listen(0, "127.0.0.1", 1024, () => require("node:worker_threads").parentPort.postMessage(server.address().port));`;

const folder = mkdtempSync(join(tmpdir(), "tries-"));
const spark = await SparkSession.builder()
  .master("local[2]")
  .config("spark.ui.enabled", "false")
  .getOrCreate();

async function seconds(frame: DataFrame, column: Column): Promise<number> {
  const start = performance.now();
  await frame.select(column).write.format("noop").mode("overwrite").save();
  return (performance.now() - start) / 1000;
}

async function timeOptions(): Promise<void> {
  const order = udf((id: bigint) => orderJson(Number(id)).json, "string");
  await spark
    .range(0, ORDERS, 1, 2)
    .select(order("id").as("json"))
    .write.parquet(join(folder, "orders"));
  const orders = spark.read.parquet(join(folder, "orders"));
  const forms = Object.entries({
    "no option": {},
    'onError: "null"': { onError: "null" },
    'onError: "capture"': { onError: "capture" },
    timeout: { timeout: 10_000 },
  } as const).map(([name, options]) => ({
    name,
    f: udf(priceOrder.fn, "double", options),
    times: [] as number[],
  }));
  // Two rounds warm the JVM. Each round then starts with another form.
  for (let round = -2; round < ROUNDS; round++) {
    for (const at of forms.keys()) {
      const { f, times } = forms[(at + round + 2) % forms.length];
      const taken = await seconds(orders, f("json"));
      if (round >= 0) times.push(taken);
    }
  }
  const ratio = (times: number[]): number =>
    median(times.map((it, round) => it / forms[0].times[round]));
  console.table(
    forms.map(({ name, times }) => ({
      "workload d": name,
      seconds: median(times).toFixed(2),
      ratio: ratio(times).toFixed(3),
    })),
  );
}

async function timeService(port: number): Promise<void> {
  const agent = lazy(() => new Agent({ keepAlive: true }));
  /** Gives the time at which the call started. */
  const call = (): Promise<number> => {
    const start = performance.now();
    return new Promise((resolve, reject) => {
      get({ host: "127.0.0.1", port, agent: agent() }, (answer) =>
        answer.resume().on("end", () => resolve(start)),
      ).on("error", reject);
    });
  };
  const rate = async (
    rows: number,
    options: { rateLimit?: number; timeout?: number; retries?: number },
  ): Promise<number> => {
    const f = udf(call, "double", { concurrency: CONCURRENCY, deterministic: false, ...options });
    const [{ span }] = await spark
      .range(0, rows, 1, 1)
      .select(f().as("at"))
      .selectExpr("max(at) - min(at) AS span")
      .collect();
    return Math.round((rows * 1000) / Number(span));
  };
  await rate(10_000, {});
  console.table({
    "most possible": (CONCURRENCY * 1000) / ANSWER_MS,
    [`concurrency: ${CONCURRENCY}`]: await rate(40_000, {}),
    "with timeout and retries": await rate(40_000, { timeout: 10_000, retries: 3 }),
    "rateLimit: 50": await rate(250, { rateLimit: 50 }),
    "rateLimit: 2000": await rate(10_000, { rateLimit: 2000 }),
  });
}

const server = new Worker(SERVER, { eval: true, execArgv: [] });
try {
  const [port] = (await once(server, "message")) as [number];
  await timeOptions();
  await timeService(port);
} finally {
  await Promise.all([server.terminate(), spark.stop()]);
  rmSync(folder, { recursive: true, force: true });
}
