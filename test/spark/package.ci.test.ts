import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import t from "tap";
import { nodeBinary } from "../support/node-versions.js";
import { scratchFolder } from "../support/scratch.js";
import { QUICK_CONF, ROOT, run, sparkEnv } from "../support/spark.js";

// What is tested here is the last commit, as a user would get it, and not the work tree.
const scratch = scratchFolder();
const clone = join(scratch, "spark node");
const NPM_FLAGS = ["--prefer-offline", "--no-audit", "--no-fund", "--loglevel=error"];
const tool = (name) => join(ROOT, "node_modules/.bin", name);

// The job has no top-level await, so that it is sound both as ESM and as CommonJS.
const JOB = `
import { SparkSession, udf } from "spark-node";

const greeting = "hello";
const greet = udf((name: string) => \`\${greeting} \${name} from \${process.version}\`, "string");

// @ts-expect-error The package's types hold a function to its DDL.
udf(() => 1, "string");

async function main(): Promise<void> {
  const spark = await SparkSession.builder().master("local[1]").config(${JSON.stringify(QUICK_CONF)}).getOrCreate();
  const people = spark.createDataFrame([{ name: "Andy" }], "name string");
  const [{ text }] = await people.select(greet("name").as("text")).collect();
  console.log(typeof require === "undefined" ? "ESM" : "CommonJS", text);
  await spark.stop();
}
void main();
`;
const UDFS = `
import { udf } from "spark-node";
export const shout = udf((name: string) => name.toUpperCase(), "string");
`;

async function succeed(command, args, options) {
  const { code, stdout, stderr } = await run(command, args, { timeout: 900_000, ...options });
  if (code !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${stdout}${stderr}`);
  return stdout;
}

/** Installs the package into an empty project, whose path has spaces. */
async function project(type, specifier, major) {
  const cwd = join(scratch, `my ${type} project`);
  const base = await sparkEnv();
  const env = { ...base, PATH: dirname(await nodeBinary(major)) + delimiter + base.PATH };
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ name: "app", private: true, type }));
  writeFileSync(join(cwd, "job.ts"), JOB);
  writeFileSync(join(cwd, "udfs.ts"), UDFS);
  await succeed("npm", ["install", ...NPM_FLAGS, specifier], { cwd, env });
  const sparkNode = (args, input) =>
    succeed(join(cwd, "node_modules/.bin/spark-node"), args, { cwd, env, input });
  return { cwd, env, sparkNode };
}

/** `prepare` rewrites dist/, which other tests are running from, so a clone is packed. */
async function pack() {
  execFileSync("git", ["clone", "--quiet", ROOT, clone]);
  symlinkSync(join(ROOT, "node_modules"), join(clone, "node_modules"));
  await succeed("npm", ["pack", "--pack-destination", scratch, ...NPM_FLAGS], { cwd: clone });
  return join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith(".tgz")),
  );
}

async function checkCommands(t, { sparkNode }) {
  const shouted = await sparkNode(["run", "udfs.ts", "shout", "--format", "csv"], "name\nAndy");
  t.equal(shouted, "shout\nANDY\n");
  for (const archive of ["udfs.zip", "udfs.jar"]) {
    t.match(await sparkNode(["build", "udfs.ts", "-o", archive]), "shout", archive);
  }
}

const tarball = await pack();

await t.test("the tarball passes publint and arethetypeswrong", async (t) => {
  t.match(await succeed(tool("publint"), ["run", tarball, "--strict"]), "All good");
  const report = await succeed(tool("attw"), [tarball, "--format", "ascii"]);
  t.match(report, "No problems found");
  const files = (await succeed("tar", ["-tzf", tarball])).trim().split("\n");
  const others = files.filter(
    (file) => !/^package\/(bin\/|dist\/|src\/bindings\/|README)/.test(file),
  );
  t.same(others.sort(), ["package/LICENSE", "package/package.json"]);
});

await t.test("from npm pack, in a CommonJS project, on Node 20", async (t) => {
  const app = await project("commonjs", tarball, 20);
  t.match(await app.sparkNode(["submit", "job.ts"]), /^CommonJS hello Andy from v20\./);
  await checkCommands(t, app);
  const flags = ["--strict", "--module", "nodenext", "--skipLibCheck", "--types", "node"];
  await succeed(tool("tsc"), [...flags, "job.ts"], app);
  const compiled = await succeed(await nodeBinary(24), ["job.js"], app);
  t.match(compiled, /^CommonJS hello Andy/, "and compiled by tsc, with Node 24 as the driver");
});

await t.test(
  "the README's job passes tsc in a new project, after the README's steps",
  async (t) => {
    const readme = readFileSync(join(ROOT, "README.md"), "utf8");
    const [, job] = /```ts\n(.*?)```/s.exec(readme);
    const [, steps] = /## In your own project.*?```sh\n(.*?)^npx spark-node submit/ms.exec(readme);
    const cwd = join(scratch, "new-project");
    mkdirSync(cwd);
    writeFileSync(join(cwd, "job.ts"), job);
    await succeed("npm", ["init", "--yes"], { cwd });
    await succeed(tool("tsc"), ["--init"], { cwd });
    const script = steps.replace("/path/to/spark-node", '"$@"');
    await succeed("sh", ["-ec", script, "sh", ...NPM_FLAGS, tarball], { cwd });
    t.match(await run(tool("tsc"), ["--noEmit"], { cwd }), { code: 0, stdout: /^$/ });
  },
);

await t.test("from a git URL, in an ESM project, on Node 24", async (t) => {
  const app = await project("module", `git+${pathToFileURL(clone).href}`, 24);
  t.match(await app.sparkNode(["submit", "job.ts"]), /^ESM hello Andy from v24\./);
  await checkCommands(t, app);
});
