// Job jars, without a JVM. test/spark/deploy has the rest.
import { unzipSync } from "fflate";
import { existsSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { cli } from "../support/cli.js";
import { runWithoutJvm, wholeFixture } from "../support/job-jar.js";
import { folderWith } from "../support/scratch.js";

const timeout = 180_000;
const WORKSPACES = {
  "package.json": "{}",
  "base.json": '// Shared.\n{ "extends": ["@acme/config/fields.json"], }',
  "node_modules/@acme/config/fields.json": '{"compilerOptions":{"useDefineForClassFields":false}}',
  "node_modules/loud/index.js": 'exports.shout = (it) => it + require("./" + "mark.json");',
  "node_modules/loud/mark.json": '"!"',
  "node_modules/unused/index.js": "",
  "shared/package.json": JSON.stringify({
    name: "shared",
    exports: { import: "./lib/module.mjs", require: "./lib/common.cjs" },
  }),
  "shared/lib/module.mjs": 'export const kind = "module";',
  "shared/lib/common.cjs": 'exports.kind = "common";',
  "app/.env": "SECRET=1",
  "app/package.json": '{ "imports": { "#größe": "./src/größe.ts" } }',
  "app/tsconfig.json":
    '{ "extends": "../base", "compilerOptions": {"paths": {"~/*": ["./src/*"]}} }',
  "app/data/rates.json": "3",
  "app/src/größe.ts": "export const size: number = 2;",
  "app/src/fields.ts": "export class Fields { unset?: number }",
  "app/src/job.ts": `
    import { readFileSync, writeFileSync } from "node:fs";
    import { shout } from "loud";
    import { kind } from "shared";
    import { SparkSession } from "spark-node";
    import { size } from "#größe";
    import { Fields } from "~/fields";
    const read = (path: string) => readFileSync(path, "utf8");
    writeFileSync("data/made.txt", "made");
    const seen = [shout("hi"), kind, size, new Fields(), typeof SparkSession, require.main === module];
    console.log(JSON.stringify([...seen, read("data/rates.json"), read(process.argv[2])]));`,
};

function workspaces() {
  const root = folderWith(WORKSPACES);
  symlinkSync("../shared", join(root, "node_modules/shared"));
  return root;
}
const build = (cwd, env = {}) =>
  cli(["build", "src/job.ts", "--job", "--include", "data/rates.json", "-o", "job.jar"], {
    cwd,
    env: { ...process.env, ...env },
  });

t.test("a job's jar", { timeout }, async (t) => {
  const [root, twin] = [workspaces(), workspaces()];
  const [app, other] = [join(root, "app"), join(twin, "app")];
  const { code, stdout, stderr } = await build(app, { PATH: "", TZ: "Asia/Tokyo" });
  t.strictSame([code, stderr], [0, ""], "is built with no Java");
  t.notOk(existsSync(join(app, "data/made.txt")), "and without running the job");
  t.match(stdout, /app\/src\/job\.ts.*Packages, as installed:\n.*loud.*Wrote job\.jar/s);
  t.notMatch(stdout, /\.env|unused/);
  await build(other, { TZ: "America/Los_Angeles" });
  const jar = join(other, "job.jar");
  t.ok(readFileSync(jar).equals(readFileSync(join(app, "job.jar"))), "has the same bytes anywhere");

  rmSync(root, { recursive: true });
  const cwd = folderWith({ "data/input.txt": "given", "package.json": '{ "type": "module" }' });
  const ran = await runWithoutJvm(jar, ["data/input.txt"], cwd);
  const seen = ["hi!", "common", 2, {}, "function", true, "3", "given"];
  t.strictSame([ran.stdout, ran.stderr], [`${JSON.stringify(seen)}\n`, ""], "runs as its sources");
  t.equal(readFileSync(join(cwd, "data/made.txt"), "utf8"), "made", "and what it writes is kept");
});

t.test("a jar for another platform", { timeout }, async (t) => {
  const cwd = folderWith({ "job.ts": "" });
  const other = process.arch === "x64" ? "linux-arm64" : "linux-x64";
  await cli(["build", "job.ts", "--job", "--platform", other, "-o", "job.jar"], { cwd });
  const runtime = unzipSync(readFileSync(join(cwd, "job.jar")))["sparknode/job/runtime.json"];
  t.strictSame(String(Buffer.from(runtime)).match(/(?<=@esbuild\/)[\w-]+/g), [other]);
  t.match(await runWithoutJvm(join(cwd, "job.jar")), {
    code: 1,
    stderr: new RegExp(`^\\[ERR_CANNOT_TRAVEL\\] .*built for ${other}.*--platform linux-`),
  });
});

t.test(
  "what cannot be built is refused, and a file left behind is named",
  { timeout },
  async (t) => {
    const cwd = folderWith({
      "job.ts": 'import { readFileSync } from "node:fs";\nreadFileSync("rates.json");',
      "rates.json": "3",
      "lacking.ts": 'import "absent";',
    });
    const buildJob = (job, output) => cli(["build", job, "--job", "-o", output], { cwd });
    t.match(await buildJob("job.ts", "job.zip"), { code: 1, stderr: /--job makes a \.jar/ });
    t.match(await buildJob("lacking.ts", "job.jar"), { code: 1, stderr: /resolve "absent"/ });
    t.match(await buildJob("job.ts", "job.jar"), {
      code: 0,
      stderr: /^Warning: job\.ts:2 names rates\.json.*--include rates\.json\.\n$/,
    });
  },
);

t.test("a jar of format 1 opens", { timeout }, async (t) => {
  const { stdout, stderr } = await runWithoutJvm(wholeFixture("job_1.jar"), ["no session"]);
  t.strictSame([stdout, stderr], ["hello no session!\n", ""]);
});
