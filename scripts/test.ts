// Runs the tap test files, two at a time.
//   (nothing)  every test but the *.ci and *.matrix files, on the newest Spark
//   --ci       that, the *.ci files, on each older line the tests that its protocol could break,
//             the protocol's suites with our operator off, and the closure tests on the newest Node
//   --matrix   all real-Spark tests, on the newest patch of every line and on its first, and
//             the shared session and the faults with our operator off
//   FILE...    those files, on SPARK_LINE (such as 4.0 or 4.0.0) or the newest, and with
//             our operator off if OPERATOR is false
//
// tap's own runner would put its loader into every Node process that a test starts, the daemon
// and its workers included, so each file is run as the plain script that it is.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { installSpark, type SparkRelease } from "../src/driver/install-spark.js";
import { SPARK_LINES, type SparkLine } from "../src/protocol/spark-lines.js";

interface Run {
  readonly file: string;
  readonly line: SparkRelease;
  /** Which of the shared session's suites to run. */
  readonly suites?: string;
  readonly isOperatorOff?: boolean;
  readonly isOnNewestNode?: boolean;
}

const JOBS = 2;
const TIMEOUT_SECONDS = 20 * 60;
const [OLDEST] = SPARK_LINES;
const NEWEST = SPARK_LINES[SPARK_LINES.length - 1];
/** Managed platforms run a line's first patch for years. */
const FIRST_PATCHES = SPARK_LINES.slice(0, -1).map((line) => `${line}.0` as const);

function chooseRuns(args: readonly string[]): Run[] {
  const files = readdirSync("test", { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".test.ts") && !/^(image|fixtures)\//.test(file))
    .map((file) => `test/${file}`)
    .sort();
  const onSpark = files.filter((file) => file.startsWith("test/spark/"));
  const everyday = onSpark.filter((file) => !/\.(ci|matrix)\.test\./.test(file));
  const on = (line: SparkRelease, chosen: readonly string[], suites?: string): Run[] =>
    chosen.map((file) => ({ file, line, suites }));
  const wireRuns = (line: SparkLine): Run[] => {
    const pattern = line === OLDEST ? /\.wire\.|\/session\.|\/deploy\// : /\.wire\.|\/session\./;
    const chosen = everyday.filter((file) => pattern.test(file));
    return on(line, chosen, "\\.wire\\.");
  };
  const off = (line: SparkRelease, pattern: RegExp, suites?: string): Run[] =>
    on(
      line,
      onSpark.filter((file) => pattern.test(file)),
      suites,
    ).map((run) => ({ ...run, isOperatorOff: true }));
  // The quick files go last, to fill the gaps beside the slow ones.
  const quick = files.filter((file) => !onSpark.includes(file));

  if (args[0] === "--matrix") {
    return [
      ...[...SPARK_LINES, ...FIRST_PATCHES].flatMap((line) => on(line, onSpark)),
      ...SPARK_LINES.flatMap((line) => off(line, /\/(session|faults|debugging)\./)),
    ];
  }
  if (args.length > 0 && args[0] !== "--ci") {
    return on((process.env.SPARK_LINE ?? NEWEST) as SparkRelease, args, process.env.SUITE);
  }
  const more = [
    ...on(
      NEWEST,
      onSpark.filter((file) => file.endsWith(".ci.test.ts")),
    ),
    ...SPARK_LINES.slice(0, -1).flatMap(wireRuns),
    ...off(NEWEST, /\/session\./, "^(?!operator).*\\.wire\\."),
    // The others choose their own Nodes.
    ...on(
      NEWEST,
      quick.filter((file) => /\/(closure\/(?!hosts|pairings)|modules\/)/.test(file)),
    ).map((run) => ({ ...run, isOnNewestNode: true })),
  ];
  return [...on(NEWEST, everyday), ...(args[0] === "--ci" ? more : []), ...on(NEWEST, quick)];
}

/** By way of a process, since the tests' own helpers have no types. */
function newestNode(): Promise<string> {
  const script = `const { NODE_MAJORS, nodeBinary } = await import("./test/support/node-versions.ts");
    process.stdout.write(await nodeBinary(NODE_MAJORS.at(-1)));`;
  const args = ["--import", "tsx", "--input-type=module", "--eval", script];
  return promisify(execFile)(process.execPath, args).then(({ stdout }) => stdout);
}

/** Prints a line for the file, and all of its output if it failed. */
async function perform(run: Run): Promise<{ pass: number; fail: number }> {
  const { file, line, suites = "", isOperatorOff, isOnNewestNode } = run;
  const needsSpark = file.startsWith("test/spark/");
  if (needsSpark) await installSpark(line);
  const node = isOnNewestNode ? await newestNode() : process.execPath;
  const start = Date.now();
  const child = spawn(node, ["--import", "tsx", file], {
    env: {
      ...process.env,
      SPARK_LINE: line,
      SUITE: suites,
      ...(isOperatorOff && { OPERATOR: "false" }),
      TAP_TIMEOUT: String(TIMEOUT_SECONDS),
    },
    stdio: ["ignore", "pipe", "pipe"],
    // A file that blocks its event loop never sees tap's own timeout.
    timeout: (TIMEOUT_SECONDS + 10) * 1000,
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => (output += text));
  }
  const [code] = (await once(child, "close")) as [number | null];

  const summary = /^# \{ total: .*\}$/m.exec(output)?.[0] ?? "";
  const count = (name: string): number => Number(summary.match(`${name}: (\\d+)`)?.[1] ?? 0);
  const pass = count("pass");
  // A file that crashes, asserts nothing or skips something has failed.
  const fail = Math.max(count("total") - pass, code === 0 && pass > 0 ? 0 : 1);
  const where = needsSpark
    ? ` on Spark ${line}${isOperatorOff ? ", operator off" : ""}`
    : isOnNewestNode
      ? " on the newest Node"
      : "";
  const seconds = Math.round((Date.now() - start) / 1000);
  if (fail > 0) console.log(output.replace(/^ *ok \d+.*\n/gm, ""));
  console.log(`${fail > 0 ? "FAIL" : "ok  "} ${file}${where} (${pass} assertions, ${seconds} s)`);
  return { pass, fail };
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const queue = chooseRuns(process.argv.slice(2));
let [passed, failed] = [0, 0];
const work = async (): Promise<void> => {
  for (let run = queue.shift(); run; run = queue.shift()) {
    const { pass, fail } = await perform(run);
    passed += pass;
    failed += fail;
  }
};
await Promise.all(Array.from({ length: JOBS }, work));
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
