// What the peers need, made under .cache/bench.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync } from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";

export const BENCH = fileURLToPath(new URL(".", import.meta.url));
export const CACHE = join(BENCH, "../.cache/bench");

/** Gives the interpreter of an environment that has the Python peers' packages. */
export function installPython(): string {
  const python = join(CACHE, "python/bin/python");
  if (!existsSync(python)) execFileSync("python3", ["-m", "venv", join(CACHE, "python")]);
  const requirements = join(BENCH, "peers/requirements.txt");
  execFileSync(python, ["-m", "pip", "install", "--quiet", "--requirement", requirements]);
  return python;
}

/** Gives the folder of the Java peers' classes. */
export function compileJavaPeers(sparkHome: string): string {
  const classes = join(CACHE, "classes");
  const options = ["-proc:none", "-cp", join(sparkHome, "jars/*"), "-d", classes];
  execFileSync("javac", [...options, join(BENCH, "peers/JavaUdfs.java")]);
  return classes;
}

/** Gives the path of our worker, built with floor/ in the place of two kinds of function. */
export async function buildFloorWorker(): Promise<string> {
  const outfile = join(CACHE, "floor-worker.cjs");
  await build({
    entryPoints: [join(BENCH, "../src/daemon/main.ts")],
    outfile,
    bundle: true,
    platform: "node",
    mainFields: ["module", "main"],
    banner: { js: "#!/usr/bin/env node" },
    plugins: [
      {
        name: "floor",
        setup: (plugin) =>
          plugin.onResolve({ filter: /^\.\/(scalar|kinds\/group)\.js$/ }, ({ path }) => ({
            path: join(BENCH, "floor", `${basename(path, ".js")}.ts`),
          })),
      },
    ],
  });
  chmodSync(outfile, 0o700);
  return outfile;
}
