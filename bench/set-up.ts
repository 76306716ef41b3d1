// What the peers need, made under .cache/bench.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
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
