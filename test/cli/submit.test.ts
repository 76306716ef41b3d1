// Jobs that start no Spark. test/spark/submit.test.ts has those that do.
import { join } from "node:path";
import t from "tap";
import { parseSubmission } from "../../src/cli/submit.js";
import { NODE_MAJORS, nodeBinary } from "../support/node-versions.js";
import { ROOT, run } from "../support/run.js";

const submit = (args, options) =>
  run(process.execPath, [join(ROOT, "bin/spark-node"), "submit", ...args], options);

t.test("options end at the job", async (t) => {
  const options = ["-v", "--files", "a.ts", "--conf", "k=v", "--name=b.ts"];
  t.strictSame(
    parseSubmission([
      "--include",
      "a",
      ...options,
      "--include=b=c",
      "--platform",
      "linux-x64",
      "job.ts",
      "--master",
      "c.ts",
    ]),
    {
      options,
      travel: { include: ["a", "b=c"], platform: "linux-x64" },
      job: "job.ts",
      args: ["--master", "c.ts"],
    },
  );
  t.throws(() => parseSubmission(["--master", "job.ts"]), /No job was given/);
  t.throws(() => parseSubmission(["--mastr", "local", "job.ts"]), /Did you mean --master\?/);
  t.throws(() => parseSubmission(["job.py"]), /job\.py is not a TypeScript or JavaScript file/);
});

t.test("every kind of script is the main module, with its arguments and exit code", async (t) => {
  const report = "console.log(JSON.stringify(process.argv.slice(2))); process.exitCode = 7;";
  const jobs = {
    "common.ts": `const main: unknown = require.main; if (main === module) { ${report} }`,
    "awaits.ts": `const n: number = await 1; ${report}`,
    "module.mts": `const n: number = await 1; ${report}`,
    "module.mjs": `await 1; ${report}`,
    "common.cjs": `if (require.main === module) { ${report} }`,
  };
  const cwd = t.testdir({ "package.json": "{}", ...jobs });
  const args = ["--help", "a b", "--", "-V"];
  for (const job of Object.keys(jobs)) {
    const { code, stdout, stderr } = await submit(["--master", "local", job, ...args], { cwd });
    t.strictSame([code, stdout, stderr], [7, `${JSON.stringify(args)}\n`, ""], job);
  }
});

t.test("top-level await in a CommonJS project is quiet on every Node", async (t) => {
  const cwd = t.testdir({
    "package.json": '{ "type": "commonjs" }',
    "other.ts": "export const n: number = 1;",
    "job.ts": 'import { n } from "./other.js"; console.log(await n, typeof require);',
  });
  for (const major of NODE_MAJORS) {
    const args = [join(ROOT, "bin/spark-node"), "submit", "job.ts"];
    const { stdout, stderr } = await run(await nodeBinary(major), args, { cwd });
    t.strictSame([stdout, stderr], ["1 undefined\n", ""], `Node ${major}`);
  }
});

t.test("a job that throws shows its own line", async (t) => {
  const cwd = t.testdir({ "job.ts": "type A = 1;\n\nthrow new Error('mine');" });
  t.match(await submit(["job.ts"], { cwd }), { code: 1, stderr: /Error: mine\n.*job\.ts:3:7/ });
});

t.test("refusals", async (t) => {
  t.match(await submit(["missing.ts"]), {
    code: 1,
    stderr: /^\[ERR_FILE_NOT_FOUND\].*missing\.ts/,
  });
  t.match(await submit(["--deploy-mode", "cluster", "examples/hello.ts"]), {
    code: 1,
    stderr: /^\[ERR_INVALID_ARGUMENT\] Cluster mode needs a cluster/,
  });
  t.match(await submit(["--help"]), { code: 0, stdout: "[spark-submit options] job.ts [args]" });
});
