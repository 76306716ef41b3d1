import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { cli } from "../support/cli.js";

const PROJECT = {
  "package.json": "{}",
  "udfs.ts": `
    import { groupUdf, udf } from "spark-node";
    import { shout } from "@acme/loud";
    setInterval(() => {}, 1000);
    export const upper = udf(shout, "string");
    export const groups = groupUdf(() => [], "n int");`,
  node_modules: {
    "@acme": { loud: { "index.js": "exports.shout = (text) => text.toUpperCase();" } },
  },
};

t.test("a build is the same from any folder, at any time, in any zone", async (t) => {
  const root = t.testdir({ here: PROJECT, far: { away: structuredClone(PROJECT) } });
  for (const name of ["udfs.zip", "udfs.jar"]) {
    await cli(["build", "udfs.ts", "-o", name], {
      cwd: join(root, "here"),
      env: { ...process.env, TZ: "Asia/Tokyo" },
    });
    await cli(["build", "far/away/udfs.ts", "-o", `new/${name}`], {
      cwd: root,
      env: { ...process.env, TZ: "America/Los_Angeles" },
    });
    const [first, second] = ["here", "new"].map((it) => readFileSync(join(root, it, name)));
    t.ok(first.equals(second), name);
  }
});

t.test("it lists what went in and what did not, and ends despite the module's timer", async (t) => {
  const cwd = t.testdir(PROJECT);
  const { code, stdout, stderr } = await cli(["build", "udfs.ts", "-o", "udfs.jar"], { cwd });
  t.equal(code, 0);
  t.match(stdout, /^Functions:\n {2}upper +udf, string\nLeft out.*\n {2}groups +groupUdf, n int\n/);
  for (const name of ["udfs.ts", "@acme/loud", "sparknode/spark-node-worker-\\w+.cjs"]) {
    t.match(stdout, new RegExp(`^ {2}${name} +[\\d.]+ KB$`, "m"));
  }
  t.match(stdout, /^ {2}JVM classes +[\d.]+ MB$/m);
  t.match(stdout, /\nWrote udfs\.jar \([\d.]+ [KM]B\)\n$/);
  t.match(stderr, /^Warning: Spark has a function of its own named upper\./);
});

t.test("a .zip that is named like a module of Python's is built, with a warning", async (t) => {
  const cwd = t.testdir(PROJECT);
  const build = (name) => cli(["build", "udfs.ts", "-o", name], { cwd });
  t.match(await build("out/email.zip"), { code: 0, stderr: /named email\..* email_udfs\.zip/ });
  for (const name of ["email_udfs.zip", "email.jar"]) {
    t.notMatch((await build(name)).stderr, /module named/, name);
  }
});

t.test("a refusal is one line, and leaves no file", async (t) => {
  const cwd = t.testdir({ ...PROJECT, "taken.zip": {} });
  const refusals = [
    ["udfs.ts", "udfs.tar", /^\[ERR_INVALID_ARGUMENT\] Cannot build udfs\.tar.*\n$/],
    ["absent.ts", "udfs.zip", /^\[ERR_FILE_NOT_FOUND\] Cannot read absent\.ts.*\n$/],
    ["udfs.ts", "taken.zip", /^\[ERR_INVALID_ARGUMENT\] Cannot write taken\.zip.*\n$/],
  ] as const;
  for (const [module, output, stderr] of refusals) {
    t.match(await cli(["build", module, "-o", output], { cwd }), { code: 1, stderr });
  }
  t.strictSame(readdirSync(cwd).sort(), [...Object.keys(PROJECT), "taken.zip"].sort());
});
