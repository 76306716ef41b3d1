import { unzipSync, zipSync } from "fflate";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { packRuntime } from "../../src/archive/job/runtime-tree.js";
import { ROOT, run } from "./run.js";
import { folderWith, scratchFolder } from "./scratch.js";

const FOLDER = "sparknode/job/";

/** Does the main class's part, with no JVM. That is enough for a job that starts no session. */
export async function runWithoutJvm(jar, args = [], cwd = scratchFolder()) {
  const entries = Object.entries(unzipSync(readFileSync(jar)))
    .filter(([path]) => path.startsWith(FOLDER))
    .map(([path, bytes]) => [path.slice(FOLDER.length), bytes]);
  const launch = JSON.stringify({ args, place: "CLIENT", host: "127.0.0.1", port: 0, secret: "" });
  const folder = folderWith({ ...Object.fromEntries(entries), "launch.json": launch });
  return run(process.execPath, [join(folder, "node_modules/start.cjs")], { cwd });
}

/** A stored job jar lacks its 10 MB of runtime. This gives it today's. */
export function wholeFixture(name) {
  const stored = unzipSync(readFileSync(join(ROOT, "test/fixtures/formats", name)));
  const { tree, crate } = packRuntime(undefined);
  const runtime = {
    [`${FOLDER}runtime.json`]: Buffer.from(JSON.stringify(tree)),
    [`${FOLDER}runtime.crate`]: crate,
  };
  const jar = join(scratchFolder(), name);
  writeFileSync(jar, zipSync({ ...stored, ...runtime }, { level: 0 }));
  return jar;
}
