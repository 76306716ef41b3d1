import { closeSync, openSync, readSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { SparkNodeError } from "../../errors.js";
import type { PackedFile } from "../../protocol/project-format.js";
import { attempt, type ListedFile } from "./list-files.js";

/** Each stretch of this size is a gzip member of its own, so that memory stays small. */
const MEMBER_BYTES = 4 * 2 ** 20;
const QUICK = { level: 3 };
/** Where a gzip header names the system that wrote it. */
const SYSTEM_AT = 9;

/** Writes the files of `folder` to `output` as a part. No time or owner goes in. */
export function writePack(folder: string, files: readonly ListedFile[], output: string): void {
  const listed = files.map(({ path, stats }): PackedFile => [
    path,
    stats.size,
    (stats.mode & 0o100) > 0,
  ]);
  const list = Buffer.from(`size${JSON.stringify(listed)}`);
  list.writeUInt32BE(list.length - 4);
  const target = openSync(output, "w", 0o600);
  const write = (bytes: Buffer): void =>
    writeFileSync(target, gzipSync(bytes, QUICK).fill(255, SYSTEM_AT, SYSTEM_AT + 1));
  const member = Buffer.allocUnsafe(MEMBER_BYTES);
  let filled = 0;
  try {
    write(list);
    for (const [path, size] of listed) {
      const file = join(folder, path);
      const source = attempt(file, () => openSync(file, "r"));
      try {
        for (let left = size; left > 0;) {
          const count = readSync(
            source,
            member,
            filled,
            Math.min(left, MEMBER_BYTES - filled),
            null,
          );
          if (count === 0) throw changed(file);
          left -= count;
          filled = (filled + count) % MEMBER_BYTES;
          if (filled === 0) write(member);
        }
      } finally {
        closeSync(source);
      }
    }
    if (filled > 0) write(member.subarray(0, filled));
  } finally {
    closeSync(target);
  }
}

function changed(file: string): SparkNodeError {
  return new SparkNodeError(
    "ERR_BUNDLE_FAILED",
    `${file} changed while it was packed. Run again once nothing is writing it.`,
  );
}
