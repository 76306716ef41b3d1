import { build } from "esbuild";
import {
  cpSync,
  mkdtempSync,
  readdirSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../support/run.js";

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
  };
  writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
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
