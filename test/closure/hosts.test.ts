// Programs that load the user's code in ways of their own: test runners, and Node's prompt.
import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { ROOT } from "../support/run.js";
import { RUNNERS, testRunners } from "../support/test-runners.js";
import { captureAndRun, compileSparkNode, makeProject } from "./project.js";
import { writeFiles } from "../support/scratch.js";

function assertSame(t, cases, count) {
  t.equal(Object.keys(cases).length, count);
  for (const [label, { local, refusal, tasks, warnings }] of Object.entries(cases)) {
    t.strictSame([refusal ?? tasks[0], warnings], [local, []], label);
  }
}

const sparkNode = await compileSparkNode(t);
const tools = await testRunners();

for (const [name, { type, args, env }] of Object.entries(RUNNERS)) {
  t.test(name, { timeout: 300_000 }, async (t) => {
    const folder = makeProject(t, { type, sparkNode: ROOT });
    cpSync(join(ROOT, "test/fixtures/runners"), folder, { recursive: true });
    const plugin = join(tools, "node_modules/@babel/plugin-transform-modules-commonjs");
    if (type === "commonjs")
      writeFiles(folder, { "babel.config.json": JSON.stringify({ plugins: [plugin] }) });
    symlinkSync(join(tools, "node_modules/vitest"), join(folder, "node_modules/vitest"));
    const CAPTURE = join(ROOT, "dist/closure/capture-value.js");
    const { cases } = await captureAndRun(t, {
      sparkNode,
      folder,
      args: args(tools),
      env: { ...env, CAPTURE },
    });
    assertSame(t, cases, 8);
  });
}

for (const major of [20, 26]) {
  t.test(`the prompt of Node ${major}`, { timeout: 300_000 }, async (t) => {
    const lines = [
      'const { check } = require("check")',
      "function helper(x) { return x * rate }",
      "var rate = 2",
      "var count = 0",
      "function next() { return ++count }",
      "let total = 0",
      "const add = () => ++total",
      'const { z } = require("zod")',
      "const least = 2",
      "const word = z.string().min(least)",
      "void check({ declared: () => helper(2), shared: () => [next(), count, add(), total], remade: () => word.safeParse('a').success, package: () => z.number().parse(1) })",
    ];
    const folder = makeProject(t, { sparkNode });
    const input = `${lines.join("\n")}\n`;
    const { cases } = await captureAndRun(t, {
      sparkNode,
      folder,
      args: ["--interactive"],
      input,
      nodes: [major],
    });
    assertSame(t, cases, 4);
  });
}
