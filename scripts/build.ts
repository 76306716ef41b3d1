// Builds dist/: the worker file, and, unless --worker-only is given, the library, the CLI and
// the file that starts a job jar.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { BUILT_START_FILE } from "../src/archive/job/start-file.js";
import { WORKER_FILE } from "../src/daemon/worker-file.js";

const root = fileURLToPath(new URL("..", import.meta.url));

/** The launcher as a head that sh runs and Node skips: `":"` does nothing in either language. */
function launcherHead(): string {
  const [shebang, ...script] = readFileSync(`${root}/bin/spark-node-worker`, "utf8").split("\n");
  if (script.join("\n").includes("*/")) throw new Error("The launcher would end its own comment.");
  return [shebang, '":" /*', ...script, "*/"].join("\n");
}

async function buildWorker(): Promise<void> {
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ["src/daemon/main.ts"],
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20.19",
    mainFields: ["module", "main"],
    minifyWhitespace: true,
    lineLimit: 500,
    banner: { js: launcherHead() },
    write: false,
  });
  // A running job may be about to start a worker from the old file.
  const draft = `${WORKER_FILE}.${process.pid}`;
  mkdirSync(dirname(WORKER_FILE), { recursive: true });
  writeFileSync(draft, outputFiles[0].contents, { mode: 0o755 });
  renameSync(draft, WORKER_FILE);
}

async function buildJobStart(): Promise<void> {
  await build({
    absWorkingDir: root,
    entryPoints: ["src/archive/job/start.ts"],
    outfile: BUILT_START_FILE,
    bundle: true,
    platform: "node",
    format: "cjs",
    target: "node20.19",
  });
}

function buildLibrary(): void {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], {
    cwd: root,
    stdio: "inherit",
  });
}

await buildWorker();
if (!process.argv.includes("--worker-only")) {
  await buildJobStart();
  buildLibrary();
}
