import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A new folder with a short path, which goes when this process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "sn-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** A scratch folder with these files. tap's `testdir` would be shared by a suite's runs on two Sparks. */
export function folderWith(files) {
  const folder = scratchFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}
