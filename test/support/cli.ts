import { join } from "node:path";
import { ROOT, run } from "./run.js";

export const BIN = join(ROOT, "bin/spark-node");

/** Runs the built command line to its end. `options` are `run`'s. */
export function cli(args, options = {}) {
  return run(process.execPath, [BIN, ...args], options);
}

export function jsonLines(text) {
  return text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}
