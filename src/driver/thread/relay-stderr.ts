import { writeSync } from "node:fs";
import type { Readable } from "node:stream";

// The JVM prints these for the flags that Spark 4 starts it with, and has no switch for them.
const START_UP_NOISE =
  /^WARNING: (Using incubator modules: .*|package sun\.security\.action not in java\.base)\n/gm;
const KEPT_LENGTH = 8000;
const LAST_LINES = 5;
const STDERR = 2;

/** Copies the JVM's stderr to ours. The result gives its last lines, without Java frames. */
export function relayStderr(stderr: Readable): () => string {
  let tail = "";
  stderr.setEncoding("utf8").on("data", (chunk: string) => {
    const text = chunk.replace(START_UP_NOISE, "");
    tail = (tail + text).slice(-KEPT_LENGTH);
    writeAll(Buffer.from(text));
  });
  return () => {
    const lines = tail.split("\n").filter((line) => /^\S/.test(line));
    return lines.slice(-LAST_LINES).join("\n");
  };
}

/** A thread's `process.stderr` goes through the main thread, which may be blocked. */
function writeAll(bytes: Buffer): void {
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(STDERR, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}
