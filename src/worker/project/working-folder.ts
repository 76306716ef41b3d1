import { existsSync, mkdirSync, readdirSync, readlinkSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { SparkNodeError } from "../../errors.js";
import { START_FOLDER } from "../../functions/executor-files.js";
import { hashBundle } from "../../protocol/bundle-format.js";

let entered = START_FOLDER;

/** Makes relative paths start where the included files are, or else where the worker started. */
export function enterFolders(folders: readonly string[]): void {
  const distinct = [...new Set(folders)].sort();
  const folder = distinct.length > 1 ? merge(distinct) : (distinct[0] ?? START_FOLDER);
  if (folder === entered) return;
  // Every included file may lie above it.
  mkdirSync(folder, { recursive: true });
  process.chdir((entered = folder));
}

/** One task may run the functions of several archives, and a process has one working folder. */
function merge(folders: readonly string[]): string {
  const merged = `${folders[0]}-${hashBundle(Buffer.from(folders.join("\0"))).slice(0, 16)}`;
  mkdirSync(merged, { recursive: true });
  for (const folder of folders.filter((it) => existsSync(it))) {
    for (const name of readdirSync(folder).filter((it) => it !== "node_modules")) {
      try {
        symlinkSync(join(folder, name), join(merged, name));
      } catch {
        if (readlinkSync(join(merged, name)) === join(folder, name)) continue;
        throw new SparkNodeError(
          "ERR_UNSUPPORTED",
          `Functions of two archives run in one task, and both include ${name}, so a relative path could mean either. Rename one, or build the functions into one archive.`,
        );
      }
    }
  }
  return merged;
}
