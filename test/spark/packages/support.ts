import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { BIN } from "../../support/cli.js";
import { cachedFolder, NPM_FLAGS } from "../../support/npm-install.js";
import { scratchFolder, writeFiles } from "../../support/scratch.js";
import { ROOT, run, sparkEnv } from "../../support/spark.js";

/** Installs, once, what a folder of this repository lists. */
export function installed(folder, command) {
  const manifest = readFileSync(join(ROOT, folder, "package.json"), "utf8");
  const copy = `cp "${join(ROOT, folder)}"/package*.json .`;
  // Unoptimised, SQLite compiles in a tenth of the time.
  return cachedFolder(
    folder.split("/").at(-1),
    manifest,
    `${copy} && CFLAGS=-O0 CXXFLAGS=-O0 npm ${command} ${NPM_FLAGS}`,
  );
}

/** A user's project with these files, which finds spark-node and the packages in `packages`. */
export function projectWith(packages, files) {
  const above = scratchFolder();
  const cwd = join(above, "app");
  writeFiles(cwd, { "package.json": '{ "type": "module" }', ...files });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/spark-node"));
  symlinkSync(join(packages, "node_modules"), join(above, "node_modules"));
  return cwd;
}

export async function sparkNode(args, { env = {}, ...options }) {
  const result = await run(process.execPath, [BIN, ...args], {
    timeout: 900_000,
    env: { ...(await sparkEnv()), ...env },
    ...options,
  });
  if (result.code === 0) return result;
  throw new Error(
    `spark-node ${args[0]} ended with ${result.code}:\n${result.stdout}\n${result.stderr.slice(-6000)}`,
  );
}
