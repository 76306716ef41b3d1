import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";

/** A new folder with a short path, which goes when this process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "sn-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

/** A scratch folder with these files. tap's `testdir` would be shared by a suite's runs on two Sparks. */
export function folderWith(files) {
  const folder = scratchFolder();
  writeFiles(folder, files);
  return folder;
}
