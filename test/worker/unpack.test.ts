import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { randomBytes } from "node:crypto";
import { buildSync } from "esbuild";
import t from "tap";
import { listFiles } from "../../src/modules/packages/list-files.js";
import { writePack } from "../../src/modules/packages/pack.js";
import { withLock } from "../../src/worker/project/folder-lock.js";
import { unpack } from "../../src/worker/project/unpack.js";
import { ROOT, run } from "../support/run.js";
import { scratchFolder } from "../support/scratch.js";

const large = randomBytes(9_000_000);

function pack(rename = (path) => path) {
  const [source, crate] = [scratchFolder(), join(scratchFolder(), "a.crate")];
  writeFileSync(join(source, "empty"), "");
  writeFileSync(join(source, "large"), large);
  writeFileSync(join(source, "run"), "#!/bin/sh", { mode: 0o755 });
  writePack(
    source,
    listFiles(source, "").map((it) => ({ ...it, path: rename(it.path, source) })),
    crate,
  );
  return [crate, { path: "p", crate: "a.crate", offset: 0, length: statSync(crate).size }];
}

t.test("files come back whole, and a damaged part is refused", async (t) => {
  const [crate, part] = pack();
  const folder = scratchFolder();
  await unpack(crate, part, folder);
  t.strictSame(readdirSync(folder), ["empty", "large", "run"]);
  t.ok(readFileSync(join(folder, "large")).equals(large));
  t.ok(statSync(join(folder, "run")).mode & 0o100);

  await t.rejects(unpack(crate, { ...part, length: part.length - 1 }, folder));
  const bytes = readFileSync(crate);
  bytes[bytes.length - 100] ^= 1;
  writeFileSync(crate, bytes);
  await t.rejects(unpack(crate, part, folder));
  const outside = pack((path, source) => `../${source.split("/").at(-1)}/${path}`);
  await t.rejects(unpack(...outside, folder), { code: "ERR_PROTOCOL", message: /leads outside/ });
});

t.test("of workers that start together, one unpacks and none sees a part of a file", async (t) => {
  const [crate, part] = pack();
  const [folder, worker] = [join(crate, ".."), join(scratchFolder(), "worker.cjs")];
  const contents = `import fs from "node:fs";
    import { setRunningTask } from "./src/functions/task-context.js";
    import { projectRoot } from "./src/worker/project/project-root.js";
    setRunningTask({ context: {}, filesFolder: ${JSON.stringify(folder)} });
    projectRoot({ id: "a", parts: [${JSON.stringify(part)}], links: [] }, () => ({})).then((root) => {
      const { size, mtimeMs } = fs.statSync(root + "/p/large");
      console.log(size, mtimeMs);
    });`;
  buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    platform: "node",
    outfile: worker,
  });
  const seen = await Promise.all([1, 2, 3, 4].map(() => run(process.execPath, [worker])));
  const { mtimeMs } = statSync(join(folder, "spark-node-project-a/root/p/large"));
  t.strictSame(
    seen.map(({ stdout }) => stdout),
    Array(4).fill(`${large.length} ${mtimeMs}\n`),
  );
});

t.test("a lock holds while its holder lives, and no longer", async (t) => {
  const folder = scratchFolder();
  const holder = spawn("sleep", ["600"]);
  symlinkSync(String(holder.pid), join(folder, "lock-0"));
  let hasRun = false;
  const waiting = withLock(folder, async () => void (hasRun = true));
  await new Promise((resolve) => setTimeout(resolve, 100));
  t.notOk(hasRun);
  holder.kill();
  await Promise.all([once(holder, "exit"), waiting]);
  t.ok(hasRun);
  t.notOk(existsSync(join(folder, "lock-1")));
});
