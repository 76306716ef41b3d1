import {
  accessSync,
  constants,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
} from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, resolve } from "node:path";

const UNUSED_FOR_MS = 30 * 24 * 60 * 60 * 1000;

let kept: string | undefined;
let temporary: string | undefined;

/** A folder that only its owner can open, and that goes when this process ends. */
export function temporaryFolder(): string {
  if (temporary !== undefined) return temporary;
  const folder = (temporary = mkdtempSync(join(tmpdir(), "spark-node-packs-")));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Where all that spark-node keeps between runs lies. */
export function cacheFolder(): string {
  const { SPARK_NODE_CACHE, XDG_CACHE_HOME } = process.env;
  return resolve(SPARK_NODE_CACHE || XDG_CACHE_HOME || join(homedir(), ".cache"), "spark-node");
}

/** The path of a file or folder that `make` fills once. Of two processes, the first to finish wins. */
export function cached(name: string, make: (draft: string) => void): string {
  const path = join((kept ??= openCache()), name);
  try {
    utimesSync(path, new Date(), new Date());
    return path;
  } catch {
    // It is not there yet.
  }
  const draft = `${path}.${process.pid}.${Math.random().toString(36).slice(2)}`;
  try {
    make(draft);
    renameSync(draft, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOTEMPTY") throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return path;
}

function openCache(): string {
  try {
    const folder = join(cacheFolder(), "packages");
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    for (const name of readdirSync(folder)) {
      const used = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (Date.now() - used > UNUSED_FOR_MS)
        rmSync(join(folder, name), { recursive: true, force: true });
    }
    return folder;
  } catch {
    // A container may have no home to write in.
    return temporaryFolder();
  }
}
