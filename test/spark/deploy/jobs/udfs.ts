// The example's functions, and one of each other kind.
import { existsSync, readFileSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import {
  aggregateUdf,
  cogroupUdf,
  lazy,
  partitionUdf,
  sparkFile,
  udf,
  vectorUdf,
} from "spark-node";
import validator from "validator";

export * from "../../../../examples/deploy/udfs.js";

export const addOne = udf((n: bigint) => n + 1n, "bigint");
export const arity = udf((...values: unknown[]) => values.length, "int");
export const pair = udf(async (n: bigint) => ({ n, twice: [n, n] }), "n long, twice array<long>");
export const doubled = vectorUdf((ns) => [...ns].map((n) => n * 2n), "bigint");
export const readText = udf((name: string) => readFileSync(sparkFile(name), "utf8"), "string");
export const variable = udf((name: string) => process.env[name], "string");

// The package makes the bundle too large to travel in the command.
export const isEmail = udf((text: string) => validator.isEmail(text), "boolean");

export const fails = udf((n: bigint): string => {
  throw new Error(`no good: ${n}`);
}, "string");

export const letterCount = aggregateUdf(
  { init: () => 0, add: (n, word: string) => n + word.length, merge: (a, b) => a + b },
  "int",
);

export const countRows = partitionUdf(async function* (rows) {
  const ids = [];
  for await (const row of rows) ids.push(row.id);
  yield { count: ids.length };
}, "count int");

export const bothSides = cogroupUdf(
  (key, left, right) => [{ k: key.k, left: left.length, right: right.length }],
  "k long, left int, right int",
);

const host = lazy(() => ({
  nodeOnPath: process.env.PATH.split(delimiter).some((it) => existsSync(join(it, "node"))),
  node: process.execPath,
  worker: process.argv[1],
  workerMode: (statSync(process.argv[1]).mode & 0o777).toString(8),
  pids: [process.pid, process.ppid],
}));

/** Where the function runs. */
export const surroundings = udf(
  (driverFile: string) => JSON.stringify({ seesDriver: existsSync(driverFile), ...host() }),
  "string",
  { deterministic: false },
);

export const rightColumns = cogroupUdf(
  (_key, left, right) => [{ rows: left.length, columns: Object.keys(right[0]).join() }],
  "rows int, columns string",
);
