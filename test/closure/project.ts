import { build } from "esbuild";
import {
  cpSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { nodeBinary } from "../support/node-versions.js";
import { ROOT, run } from "../support/run.js";

const FIXTURE = join(ROOT, "test/fixtures/closures");
const INSTALLED = "ajv apache-arrow date-fns dayjs decimal.js lodash validator zod".split(" ");

export function tempFolder(t) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "spark-node-closures-")));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The parts of spark-node that capture needs, as plain JavaScript in a package's layout. */
export async function compileSparkNode(t) {
  const folder = tempFolder(t);
  const entryPoints = [join(ROOT, "src/**/*.ts")];
  await build({ entryPoints, outdir: join(folder, "dist"), target: "es2023", logLevel: "error" });
  const manifest = {
    name: "spark-node",
    version: "0.0.0",
    description: "A test copy",
    type: "module",
    exports: "./dist/functions/index.js",
    dependencies: JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).dependencies,
  };
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
  const worker = {
    entryPoints: [join(ROOT, "test/closure/run-captured.ts")],
    outfile: join(folder, "worker.mjs"),
  };
  await build({ ...worker, bundle: true, platform: "node", format: "esm", packages: "external" });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  return folder;
}

/** A user's project, with packages of its own and a link to spark-node. */
export function makeProject(t, { type = "module", sparkNode = undefined } = {}) {
  const folder = tempFolder(t);
  const modules = join(folder, "node_modules");
  for (const name of readdirSync(FIXTURE)) {
    cpSync(join(FIXTURE, name), name === "packages" ? modules : join(folder, name), {
      recursive: true,
    });
  }
  for (const name of INSTALLED) symlinkSync(join(ROOT, "node_modules", name), join(modules, name));
  if (sparkNode) symlinkSync(sparkNode, join(modules, "spark-node"));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ type }));
  return folder;
}

/**
 * Runs a driver that calls `check`, removes its project, and runs what it captured in another
 * process. Each case has `local`, `warnings` and the results of two `tasks`, or else a `refusal`.
 */
export async function captureAndRun(
  t,
  { sparkNode, folder, args, env = {}, input = "", nodes = [] },
) {
  const [driverNode, workerNode] = await Promise.all(
    [0, 1].map((at) => (nodes[at] ? nodeBinary(nodes[at]) : process.execPath)),
  );
  const SAVED = tempFolder(t);
  const CAPTURE = join(sparkNode, "dist/closure/capture-value.js");
  const { PATH, HOME } = process.env;
  const driver = await run(driverNode, args, {
    cwd: folder,
    input,
    env: { PATH, HOME, CAPTURE, SAVED, ...env },
  });
  if (driver.code !== 0) throw new Error(`The driver failed:\n${driver.stdout}${driver.stderr}`);
  const saved = readFileSync(join(SAVED, "saved.json"), "utf8");
  const sources = Object.fromEntries(
    readdirSync(folder)
      .filter((it) => it.endsWith(".ts"))
      .map((it) => [it, readFileSync(join(folder, it), "utf8")]),
  );
  rmSync(folder, { recursive: true });

  const worker = await run(workerNode, [join(sparkNode, "worker.mjs"), SAVED], {
    cwd: SAVED,
    input: saved,
    env: { PATH },
  });
  if (worker.code !== 0) throw new Error(`The worker failed:\n${worker.stdout}${worker.stderr}`);
  const results = JSON.parse(/^RESULTS (.*)$/m.exec(worker.stdout)[1]);
  const cases = Object.entries(JSON.parse(saved)).map(([label, it]) => [
    label,
    { ...it, tasks: results[label] },
  ]);
  return { cases: Object.fromEntries(cases), driver, worker, sources };
}
