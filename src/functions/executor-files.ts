import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

/** How this process reaches the executor's files. A relative path starts at its working folder. */
export interface ExecutorFiles {
  /** A path at which the file can be read from now on, or undefined if there is no such file. */
  find(path: string): string | undefined;
  read(path: string): Buffer;
}

let files: ExecutorFiles = {
  find: (path) => (existsSync(path) ? resolve(path) : undefined),
  read: (path) => readFileSync(path),
};

/** A sidecar's worker cannot see the executor's folders, and has files copied over instead. */
export function setExecutorFiles(replacement: ExecutorFiles): void {
  files = replacement;
}

export function executorFiles(): ExecutorFiles {
  return files;
}
