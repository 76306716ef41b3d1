import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { QUICK_CONF, ROOT, run, sparkEnv } from "../../support/spark.js";

export const EXAMPLES = join(ROOT, "examples/deploy");
export const JOBS = join(ROOT, "test/spark/deploy/jobs");
export const EXTENSIONS = { "spark.sql.extensions": "sparknode.Extensions" };

export function build(module, output, ...options) {
  const cli = ["--import", "tsx", join(ROOT, "src/cli/main.ts")];
  execFileSync(process.execPath, [...cli, "build", module, "-o", output, ...options], {
    cwd: ROOT,
    stdio: "pipe",
  });
  return output;
}

export function confOptions(conf) {
  const all = { "spark.master": "local[2]", ...QUICK_CONF, ...conf };
  return Object.entries(all).flatMap(([key, value]) => ["--conf", `${key}=${value}`]);
}

/** Runs a program to a good end, with Spark on its PATH, and gives its output. */
export async function succeed(program, args, { cwd, env = {} }) {
  const environment = { ...(await sparkEnv()), PYTHONDONTWRITEBYTECODE: "1", ...env };
  const { code, stdout, stderr } = await run(program, args, { cwd, env: environment });
  if (code === 0) return stdout;
  throw new Error(`${program} ended with ${code}:\n${stdout}\n${withoutNoise(stderr)}`);
}

/** An archive with this Node as bin/node. */
export async function packNode(cwd) {
  mkdirSync(join(cwd, "bin"));
  symlinkSync(process.execPath, join(cwd, "bin/node"));
  await succeed("tar", ["--dereference", "-cf", "node.tar", "bin"], { cwd });
  // Spark drops the execute bit when it unpacks a plain .tar. Compressing would only cost time.
  const archive = join(cwd, "node.tar.gz");
  writeFileSync(archive, gzipSync(readFileSync(join(cwd, "node.tar")), { level: 0 }));
  return archive;
}

export function withoutNoise(log) {
  return log.replaceAll(/^(\s+at .*|.* INFO .*)\n/gm, "").slice(-6000);
}

/** What a job gave to `report` of jobs/report.py, by name. */
export function reports(stdout) {
  const lines = [...stdout.matchAll(/^REPORT (.*)$/gm)];
  return Object.fromEntries(lines.map(([, json]) => JSON.parse(json)));
}
