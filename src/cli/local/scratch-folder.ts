import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** A new folder that only its owner can open, and that goes when the process exits. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "spark-node-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
