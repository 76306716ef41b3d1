import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A new folder with a short path, which goes when this process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "sn-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
