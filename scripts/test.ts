// Runs the tests with tap, one Spark line after another.
//   (nothing)  every test, on the newest Spark
//   --ci       that, and on each older line the tests that its protocol could break
//   --matrix   the real-Spark tests, on every line
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { installSpark } from "../src/driver/install-spark.js";
import { SPARK_LINES, type SparkLine } from "../src/protocol/spark-lines.js";

interface Round {
  readonly line: SparkLine;
  readonly files: string[];
  /** Which of the shared session's suites to run. */
  readonly suites?: string;
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const [oldest] = SPARK_LINES;
const newest = SPARK_LINES[SPARK_LINES.length - 1];

const files = readdirSync("test", { recursive: true, encoding: "utf8" })
  .filter((file) => file.endsWith(".test.ts") && !/^(image|fixtures)\//.test(file))
  .map((file) => `test/${file}`)
  .sort();
const onSpark = files.filter((file) => file.startsWith("test/spark/"));
// The slow files go first, so that the quick ones fill the gaps beside them.
const everything = [...new Set([...onSpark, ...files])];

function wireRound(line: SparkLine): Round {
  const chosen = line === oldest ? /\.wire\.|\/session\.|\/deploy\// : /\.wire\.|\/session\./;
  return { line, files: onSpark.filter((file) => chosen.test(file)), suites: "\\.wire\\." };
}

function rounds(mode: string | undefined): Round[] {
  const whole = { line: newest, files: everything };
  if (mode === undefined) return [whole];
  if (mode === "--ci") return [whole, ...SPARK_LINES.slice(0, -1).map(wireRound)];
  if (mode === "--matrix") return SPARK_LINES.map((line) => ({ line, files: onSpark }));
  throw new Error(`${mode} is not --ci or --matrix. To run some files: npx tap FILE...`);
}

const failedLines: string[] = [];
for (const { line, files, suites = "" } of rounds(process.argv[2])) {
  await installSpark(line);
  console.log(`\nSpark ${line}: ${files.length} test files`);
  const env = { ...process.env, SPARK_LINE: line, SUITE: suites };
  const { status } = spawnSync("npx", ["tap", ...files], { env, stdio: "inherit" });
  if (status !== 0) failedLines.push(line);
}
if (failedLines.length > 0) {
  console.error(`Tests failed on Spark ${failedLines.join(", ")}.`);
  process.exitCode = 1;
}
