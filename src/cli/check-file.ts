import { accessSync, constants, statSync, type Stats } from "node:fs";
import { SparkNodeError } from "../errors.js";

/** Checks that a path from the command line can be read as a file. A pipe counts as one. */
export function checkFile(path: string): Stats {
  let stats: Stats;
  try {
    stats = statSync(path);
    accessSync(path, constants.R_OK);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const problem = code === "ENOENT" ? "there is no such file" : message;
    throw new SparkNodeError("ERR_FILE_NOT_FOUND", `Cannot read ${path}: ${problem}.`, { cause });
  }
  if (!stats.isDirectory()) return stats;
  throw new SparkNodeError("ERR_FILE_NOT_FOUND", `${path} is a folder. Give one of its files.`);
}
