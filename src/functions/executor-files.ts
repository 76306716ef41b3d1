import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

/** How this process reaches the executor's files. A relative path starts at `START_FOLDER`. */
export interface ExecutorFiles {
  /** A path at which the file can be read from now on, or undefined if there is no such file. */
  find(path: string): string | undefined;
  read(path: string): Buffer;
}

/** The working folder that this process started in. A function's included files change it. */
export const START_FOLDER = process.cwd();

let files: ExecutorFiles = {
  find: (path) => [resolve(START_FOLDER, path)].find((it) => existsSync(it)),
  read: (path) => readFileSync(resolve(START_FOLDER, path)),
};

/** A sidecar's worker cannot see the executor's folders, and has files copied over instead. */
export function setExecutorFiles(replacement: ExecutorFiles): void {
  files = replacement;
}

export function executorFiles(): ExecutorFiles {
  return files;
}
