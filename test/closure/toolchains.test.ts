import { buildSync } from "esbuild";
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import ts from "typescript";
import { run } from "../support/run.js";
import { compileSparkNode, makeProject } from "./project.js";

const TSX = ["--import", import.meta.resolve("tsx"), "job.ts"];
const sourcesIn = (folder) => readdirSync(folder).filter((name) => name.endsWith(".ts"));

function tsc(folder, module) {
  const compilerOptions = {
    module,
    target: "es2022",
    esModuleInterop: true,
    sourceMap: true,
    sourceRoot: "..",
  };
  mkdirSync(join(folder, "out"));
  for (const fileName of sourcesIn(folder)) {
    const output = ts.transpileModule(readFileSync(join(folder, fileName), "utf8"), {
      fileName,
      compilerOptions,
    });
    const path = join(folder, "out", fileName.replace(/ts$/, "js"));
    writeFileSync(path, output.outputText);
    writeFileSync(`${path}.map`, output.sourceMapText);
  }
  return ["out/job.js"];
}

function minify(folder) {
  const entryPoints = sourcesIn(folder);
  buildSync({
    absWorkingDir: folder,
    entryPoints,
    outdir: "out",
    format: "esm",
    minify: true,
    sourcemap: true,
  });
  return ["out/job.js"];
}

/** A top-level await makes the job an ES module, and leaves its other modules CommonJS. */
function submit(folder) {
  const job = join(folder, "job.ts");
  // A default import of CommonJS is all of its exports.
  const source = readFileSync(job, "utf8").replace(
    /import describe, (.*)/,
    "import exported, $1\nconst describe = exported.default;",
  );
  writeFileSync(job, `${source}await 0;\n`);
  // CommonJS cannot import such a job, so this module has nothing to be refused for.
  writeFileSync(join(folder, "needs-job.ts"), 'export const client = { name: () => "job" };');
  return [join(sparkNode, "dist/cli/main.js"), "submit", "job.ts"];
}

const TOOLCHAINS = {
  "submit, CommonJS": { type: "commonjs", prepare: submit, allows: "circular" },
  tsx: { type: "module", prepare: () => TSX },
  "tsx, CommonJS, with coverage": { type: "commonjs", prepare: () => TSX, coverage: true },
  tsc: { type: "module", prepare: (folder) => tsc(folder, "es2022") },
  "tsc, CommonJS": { type: "commonjs", prepare: (folder) => tsc(folder, "commonjs") },
  "minified, with coverage": { type: "module", prepare: minify, coverage: true },
};

const STACKS = { helperStack: "failing.ts", bundledStack: "schemas.ts" };

const REFUSALS = {
  packageInstance: /packageInstance -> \w+ .*from a package.*lazy\(/,
  readsFiles: /the package reads-files reads files beside itself.*Install it/,
  native: /the package native loads a native addon/,
  changedPackage: /the job changes levels \(.*job\.ts:\d+\)/,
  changedVariable: /WeakMap.*the driver has changed \w+ in .*changed\./,
  changedStatic: /the driver has changed \w+ in .*changed-static\./,
  changedData: /the driver has changed \w+ in .*changed-data\./,
  environment: /environment\.ts:1 reads the environment/,
  circular: /would run the job again/,
};

const sparkNode = await compileSparkNode(t);

for (const [name, { type, prepare, coverage, allows }] of Object.entries(TOOLCHAINS)) {
  t.test(name, { timeout: 120_000 }, async (t) => {
    const folder = makeProject(t, { type, sparkNode });
    const [capture, saved] = [
      join(sparkNode, "dist/closure/capture-value.js"),
      join(folder, "saved.json"),
    ];
    const env = {
      PATH: process.env.PATH,
      CLOSURE_MODE: "driver",
      NODE_V8_COVERAGE: coverage ? join(folder, "coverage") : "",
    };
    const driver = await run(process.execPath, [...prepare(folder), capture, saved], {
      cwd: folder,
      env,
    });
    t.match(driver, { code: 0, stdout: /^the job ran\n$/ }, driver.stderr);
    const input = readFileSync(saved, "utf8");
    const cases = JSON.parse(input);
    const failingLines = Object.entries(STACKS).map(([label, file]) => {
      const lines = readFileSync(join(folder, file), "utf8").split("\n");
      return [
        label,
        `${join(folder, file)}:${lines.findIndex((it) => it.includes("the failing line")) + 1}:`,
      ];
    });

    rmSync(folder, { recursive: true });
    const worker = await run(
      process.execPath,
      ["--import", "tsx", "test/closure/run-captured.ts"],
      {
        input,
      },
    );
    const results = JSON.parse(worker.stdout);

    for (const [label, line] of failingLines) {
      const [, first, second] = results[label]?.split("\n") ?? [];
      t.match([first, second], [line, join(folder, "job.ts:")], label);
    }
    // CommonJS reads an export through an object, which is shared on the worker too.
    const refusals =
      type === "module"
        ? { ...REFUSALS, liveBinding: /imports count, which its module assigns/ }
        : REFUSALS;
    for (const [label, { local, refusal }] of Object.entries(cases)) {
      if (label in refusals && label !== allows)
        t.match(refusal, new RegExp(`^ERR_CANNOT_TRAVEL .*${refusals[label].source}`), label);
      else if (!(label in STACKS)) t.strictSame(refusal ?? results[label], local, label);
    }
    t.strictSame(results.moduleState, ["4! driver from the driver's folder", true, 2, 2]);
    t.ok(
      Buffer.from(cases.moduleState.bundle, "base64").length < 8000,
      "only what is used of a module",
    );
  });
}
