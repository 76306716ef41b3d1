// The example of docs/testing.md, with the set-up that the page gives, and a job at Node's prompt.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { ROOT, run, sparkEnv } from "../../support/spark.js";
import { RUNNERS, testRunners } from "../../support/test-runners.js";
import { projectWith } from "./support.js";

const PRESETS = { "jest, CommonJS": "ts-jest", "jest, ES modules": "ts-jest/presets/default-esm" };
/** Only the test's paused frame has `least`, since no function names it. */
const DECLARED_IN_A_TEST = `
  const least = 2 + [1].length;
  const long = z.string().min(least);
  const isLong = udf((text: string) => long.safeParse(text).success, "boolean");
  const lengths = spark.sql("select explode(array('ab', 'abc')) s").select(isLong("s").as("r"));
  expect(await lengths.collect()).toEqual([{ r: false }, { r: true }]);`;
const tools = await testRunners();

function project(files) {
  const cwd = projectWith(tools, files);
  symlinkSync(join(ROOT, "node_modules/zod"), join(cwd, "node_modules/zod"));
  return cwd;
}

for (const [name, { type, args, env }] of Object.entries(RUNNERS)) {
  await t.test(name, { timeout: 600_000 }, async (t) => {
    const preset = PRESETS[name];
    if (preset)
      t.match(readFileSync(join(ROOT, "docs/testing.md"), "utf8"), `"preset": "${preset}"`);
    const cwd = project({
      "package.json": JSON.stringify({ type, jest: { preset } }),
      "tsconfig.json": JSON.stringify({
        compilerOptions: { module: "nodenext", target: "es2022", isolatedModules: true },
      }),
      "names.spec.ts": readFileSync(join(ROOT, "examples/testing/names.spec.ts"), "utf8").replace(
        "try {",
        `try {${DECLARED_IN_A_TEST}`,
      ),
    });
    const { code, stdout, stderr } = await run(process.execPath, args(tools), {
      cwd,
      env: { ...(await sparkEnv()), ...env, NO_COLOR: "1" },
    });
    t.match({ code, output: stdout + stderr }, { code: 0, output: /Tests:? +2 passed/ });
    t.notMatch(stdout + stderr, "ERR_");
  });
}

await t.test("Node's prompt", { timeout: 600_000 }, async (t) => {
  const lines = [
    'const { SparkSession, udf } = require("spark-node")',
    'const { z } = await import("zod")',
    "var rate = 3",
    "function scale(id) { return Number(id) * rate }",
    "const small = z.number().max(3)",
    'const spark = await SparkSession.builder().master("local[1]").getOrCreate()',
    'const f = udf((id) => small.safeParse(scale(id)).success, "boolean")',
    'console.log("REPORT", (await spark.range(3).select(f("id").as("ok")).collect()).map((row) => row.ok).join())',
    "await spark.stop()",
    ".exit",
  ];
  const prompt = spawn(process.execPath, ["--interactive"], {
    cwd: project({}),
    env: await sparkEnv(),
    timeout: 300_000,
  });
  let output = "";
  prompt.stderr.on("data", (chunk) => (output += chunk));
  // As a person does, each line waits for the answer to the last.
  prompt.stdout.on("data", (chunk) => {
    output += chunk;
    if (String(chunk).endsWith("> ") && lines.length > 0) prompt.stdin.write(`${lines.shift()}\n`);
  });
  await once(prompt, "close");
  t.match(output, /REPORT true,true,false/);
});
