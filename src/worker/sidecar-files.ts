import { readFileSync, readSync, writeSync } from "node:fs";
import type { ExecutorFiles } from "../functions/executor-files.js";
import { FILES_FD, type FileRequest } from "./daemon-messages.js";

const MAX_ANSWER_BYTES = 16 * 1024;

/**
 * Asks the sidecar for a copy of an executor's file, and blocks until it is there, because
 * `sparkFile` is synchronous. The question and the answer are one line of JSON each.
 */
export function sidecarFiles(): ExecutorFiles {
  const copies = new Map<string, string>();
  return {
    find(path) {
      const copy = copies.get(path) ?? ask({ path, keep: true });
      if (copy !== undefined) copies.set(path, copy);
      return copy;
    },
    read(path) {
      const copy = ask({ path, keep: true });
      if (copy === undefined)
        throw new Error(`${path} could not be copied to the sidecar's folder`);
      const bytes = readFileSync(copy);
      if (!copies.has(path)) ask({ path, keep: false });
      return bytes;
    },
  };
}

function ask(request: FileRequest): string | undefined {
  writeSync(FILES_FD, `${JSON.stringify(request)}\n`);
  const answer = Buffer.alloc(MAX_ANSWER_BYTES);
  let length = 0;
  do {
    const count = readSync(FILES_FD, answer, length, answer.length - length, null);
    if (count === 0) return undefined;
    length += count;
  } while (answer[length - 1] !== 0x0a);
  return (JSON.parse(answer.toString("utf8", 0, length)) as string | null) ?? undefined;
}
