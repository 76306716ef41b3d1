// An aggregateUdf's sum, with and without merge, beside Spark's own, on real Spark:
// npm run bench:aggregates -- [rounds] [merge]
// With "merge", the slow form without it is left out.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { aggregateUdf, functions, SparkSession, type Column } from "spark-node";
import { median } from "./report/results.js";

const ROUNDS = Number(process.argv[2] ?? 7);
const WARM_UP_ROUNDS = 2;
const ROWS = 20_000_000;
const GROUPS = 100;

const KEYS = {
  even: `pmod(hash(id), ${GROUPS})`,
  "one key has half": `if(pmod(hash(id, 1), 2) = 0, 0, 1 + pmod(hash(id), ${GROUPS - 1}))`,
};

const sum = { init: () => 0, add: (total: number, value: number) => total + value };
const FORMS: Record<string, (column: string) => Column> = {
  "built-in": functions.sum,
  "with merge": aggregateUdf({ ...sum, merge: (a, b) => a + b }, "double"),
  ...(process.argv[3] !== "merge" && { "without merge": aggregateUdf(sum, "double") }),
};

const folder = mkdtempSync(join(tmpdir(), "aggregates-"));
const spark = await SparkSession.builder()
  .master("local[2]")
  .config("spark.ui.enabled", "false")
  .getOrCreate();

/** The sums are of whole numbers, so every form must give exactly the same. */
async function measure(keys: string, form: string): Promise<{ seconds: number; answer: string }> {
  const totals = spark.read.parquet(join(folder, keys)).groupBy("k").agg(FORMS[form]("v").as("v"));
  const start = performance.now();
  const rows = await totals.collect();
  const seconds = (performance.now() - start) / 1000;
  return { seconds, answer: String(rows.map((row) => JSON.stringify(row)).sort()) };
}

try {
  for (const [keys, key] of Object.entries(KEYS)) {
    const rows = spark
      .range(0, ROWS, 1, 2)
      .selectExpr(`${key} k`, "double(pmod(hash(id, 2), 1000)) v");
    await rows.write.parquet(join(folder, keys));
  }
  const cases = Object.keys(KEYS).flatMap((keys) =>
    Object.keys(FORMS).map((form) => ({ keys, form, times: [] as number[] })),
  );
  const answers = new Map<string, string>();
  // Each round starts with another case.
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    for (const at of cases.keys()) {
      const { keys, form, times } = cases[(at + round) % cases.length];
      const { seconds, answer } = await measure(keys, form);
      console.error(`${keys}, ${form}: ${seconds.toFixed(2)} s`);
      if ((answers.get(keys) ?? answer) !== answer) throw new Error(`The sums differ: ${form}.`);
      answers.set(keys, answer);
      if (round >= WARM_UP_ROUNDS) times.push(seconds);
    }
  }
  const builtIn = (keys: string): number =>
    median(cases.find((it) => it.keys === keys)?.times ?? []);
  console.table(
    cases.map(({ keys, form, times }) => ({
      keys,
      form,
      seconds: median(times).toFixed(2),
      range: `${Math.min(...times).toFixed(2)} to ${Math.max(...times).toFixed(2)}`,
      "times the built-in": (median(times) / builtIn(keys)).toFixed(2),
    })),
  );
} finally {
  await spark.stop();
  rmSync(folder, { recursive: true, force: true });
}
