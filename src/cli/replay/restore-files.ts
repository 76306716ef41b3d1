import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import type { Capture } from "../../protocol/capture-format.js";
import { scratchFolder } from "../local/scratch-folder.js";
import { tell } from "../tell.js";

/** Writes the files that the task asked `sparkFile` for into a new folder, and gives the folder. */
export function restoreFiles(files: Capture["files"]): string {
  if (files.length === 0) return process.cwd();
  const folder = scratchFolder();
  for (const { name, bytes } of files) {
    const path = resolve(folder, name);
    if (path.startsWith(folder + sep)) {
      mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
      writeFileSync(path, bytes, { mode: 0o600 });
    } else {
      tell(`The capture's file ${name} is not restored: its name leads outside the task's folder.`);
    }
  }
  return folder;
}
