import { buildSync } from "esbuild";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import ts from "typescript";
import { captureAndRun, compileSparkNode, makeProject } from "./project.js";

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
  "submit, CommonJS": { type: "commonjs", prepare: submit, allows: ["circular"] },
  tsx: { type: "module", prepare: () => TSX },
  "tsx, from Node 26 to Node 20": { type: "module", prepare: () => TSX, nodes: [26, 20] },
  // Here an export is read through its module's own variable, whose declaration is at hand.
  "tsx, CommonJS, with coverage": {
    type: "commonjs",
    prepare: () => TSX,
    coverage: true,
    allows: ["changedData", "circular"],
  },
  tsc: { type: "module", prepare: (folder) => tsc(folder, "es2022") },
  "tsc, CommonJS": { type: "commonjs", prepare: (folder) => tsc(folder, "commonjs") },
  "minified, with coverage": { type: "module", prepare: minify, coverage: true },
};

const STACKS = { helperStack: "failing.ts", bundledStack: "schemas.ts" };

const REFUSALS = {
  changedStatic: /the driver has changed \w+ in .*changed-static\./,
  changedData: /the driver has changed \w+ in .*changed-data\./,
  circular: /would run the job again/,
};

const sparkNode = await compileSparkNode(t);

for (const [name, { type, prepare, coverage, allows = [], nodes }] of Object.entries(TOOLCHAINS)) {
  t.test(name, { timeout: 300_000 }, async (t) => {
    const folder = makeProject(t, { type, sparkNode });
    const env = {
      CLOSURE_MODE: "driver",
      NODE_V8_COVERAGE: coverage ? join(folder, "coverage") : "",
    };
    const { cases, driver, sources } = await captureAndRun(t, {
      sparkNode,
      folder,
      args: prepare(folder),
      env,
      nodes,
    });
    t.match(driver, { stdout: /^the job ran\n$/, stderr: /^$/ });

    for (const [label, file] of Object.entries(STACKS)) {
      const line = sources[file].split("\n").findIndex((it) => it.includes("the failing line")) + 1;
      const [, first, second] = cases[label].tasks?.[0].split("\n") ?? [];
      t.match([first, second], [`${join(folder, file)}:${line}:`, join(folder, "job.ts:")], label);
    }
    // CommonJS reads an export through an object, which is shared on the worker too.
    const refusals =
      type === "module"
        ? { ...REFUSALS, liveBinding: /imports count, which its module assigns/ }
        : REFUSALS;
    for (const [label, { local, refusal, tasks, warnings }] of Object.entries(cases)) {
      if (label in refusals && !allows.includes(label)) {
        t.match(refusal, new RegExp(`^ERR_CANNOT_TRAVEL .*${refusals[label].source}`), label);
      } else if (label === "changedPackage") {
        t.match(warnings, { length: 1, 0: /job\.ts:\d+ may change the package levels/ }, label);
      } else if (!(label in STACKS) && label !== "liveBinding") {
        t.strictSame([refusal ?? tasks[0], warnings], [local, []], label);
      }
    }
    const follows = ([next, count]) => next === count;
    if (type !== "module")
      t.equal(follows(cases.liveBinding.tasks[0]), follows(cases.liveBinding.local));
    t.strictSame(cases.moduleState.tasks[1], ["4! driver from the driver's folder", true, 2, 2]);
    t.ok(
      Buffer.from(cases.moduleState.bundle, "base64").length < 8000,
      "only what is used of a module",
    );
  });
}
