// A relative path must find the files that a job jar includes, and also those where Spark started
// the driver: its arguments, and --files. So the job works among the first, with links to the rest.
import { cpSync, lstatSync, mkdirSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { isWithin } from "../../modules/travel-options.js";

/** Those of the driver's folder would change how the job's modules load. */
const NOT_LINKED = ["node_modules", "package.json", "tsconfig.json"];

/** Gives the included paths anew, such that none holds a link, which would travel with it. */
export function enterWorkingFolder(folder: string, include: readonly string[]): string[] {
  const started = process.cwd();
  mkdirSync(folder, { recursive: true });
  const apart = (path: string): string[] =>
    isWithin(folder, path) ? entriesOf(path).flatMap(apart) : [path];
  const included = include.flatMap(apart);
  const unpacked = new Set(pathsUnder(folder));
  linkEntries(started, folder, included);
  process.chdir(folder);
  // The folder goes with the JVM, and what the job has made in it must not.
  process.on("exit", () => {
    for (const path of pathsUnder(folder, (it) => unpacked.has(it))) {
      if (!unpacked.has(path))
        cpSync(path, join(started, relative(folder, path)), { recursive: true });
    }
  });
  return included;
}

function linkEntries(from: string, to: string, included: readonly string[]): void {
  for (const name of readdirSync(from).filter((it) => !NOT_LINKED.includes(it))) {
    const [source, target] = [join(from, name), join(to, name)];
    const there = lstatSync(target, { throwIfNoEntry: false });
    if (!there) symlinkSync(source, target);
    else if (there.isDirectory() && !included.includes(target) && isFolder(source))
      linkEntries(source, target, included);
  }
}

function entriesOf(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => name !== "node_modules")
    .map((name) => join(folder, name));
}

/** Files and folders, but no links. */
function pathsUnder(folder: string, enters: (path: string) => boolean = () => true): string[] {
  return entriesOf(folder).flatMap((path) => {
    const stats = lstatSync(path);
    if (stats.isSymbolicLink()) return [];
    return stats.isDirectory() && enters(path) ? [path, ...pathsUnder(path, enters)] : [path];
  });
}

function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
}
