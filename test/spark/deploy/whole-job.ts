// What the tests of whole/job.ts share.
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { BIN, cli } from "../../support/cli.js";
import { scratchFolder } from "../../support/scratch.js";
import { ROOT, run, sparkEnv } from "../../support/spark.js";
import { confOptions, packNode, reports, withoutNoise } from "./support.js";

const PROJECT = join(ROOT, "test/spark/deploy/whole");
const JOB = ["--include", "rates.json", "job.ts"];

/** A driver or an executor that could see these would not notice a file missing from the jar. */
export const PROJECT_FOLDERS = ["dist", "node_modules", "src", "examples", "test"].map((it) =>
  join(ROOT, it),
);
export const ARGS = ["two words", "", `"it's" $HOME \\ *`, "--help", "größe"];

/** Builds the jar, and gives the ways to submit the job with its file and its Node. */
export async function prepareWholeJob() {
  const cwd = scratchFolder();
  const [jar, note] = [join(cwd, "job.jar"), join(cwd, "note.txt")];
  copyFileSync(join(PROJECT, "note.txt"), note);
  const built = await cli(["build", "--job", ...JOB, "-o", jar], { cwd: PROJECT });
  if (built.code !== 0) throw new Error(built.stderr);
  const node = await packNode(cwd);
  const options = (conf) => [
    ...["--files", note, "--archives", `${node}#node`],
    ...confOptions({ "spark.node.executable": "./node/bin/node", ...conf }),
  ];
  return {
    cwd,
    jar,
    node,
    options,
    /** The command for plain spark-submit. */
    plain: (conf, ...args) => ["spark-submit", [...options(conf), jar, ...args], { cwd }] as const,
    /** The command for spark-node submit. */
    submit: (conf, ...args) =>
      [
        process.execPath,
        [BIN, "submit", ...options(conf), ...JOB, ...args],
        { cwd: PROJECT },
      ] as const,
  };
}

/** Runs such a command with Spark on its PATH, and on a YARN's network if one is given. */
export async function launch([program, args, { cwd }], { env = {}, inside = undefined } = {}) {
  const spark = await sparkEnv();
  const PATH = env.PATH ? `${spark.SPARK_HOME}/bin:${env.PATH}` : spark.PATH;
  const command = inside ? inside(program, args) : [program, args];
  const ended = await run(...command, { cwd, env: { ...spark, ...env, PATH }, timeout: 600_000 });
  return { ...ended, log: withoutNoise(ended.stderr) };
}

export function checkWholeJob(t, output, args = ARGS) {
  const { job } = reports(output);
  if (!t.ok(job, "the job's output is in the driver's log", { output })) return;
  t.strictSame(job.args, args);
  t.strictSame(
    job.seen,
    ["zero", "one"].map((word) => `${word}|two words|noted|3`),
    "a package, a broadcast, a closure, --files and --include",
  );
  t.strictSame(job.batches, ["0: zero|two words|noted|3"], "foreachBatch");
  t.equal(job.calls, 2);
  t.strictSame(job.onDriver, ["noted", 3]);
  for (const node of job.nodes) t.match(node, /\/node(\.tar\.gz)?\/bin\/node$/);
  t.notOk(job.nodes.includes(process.execPath), "both sides ran the Node that was sent");
  t.match(job.failure, /no good: 0.*words\.ts:2:9.*job\.ts:\d+/s);
  return job;
}
