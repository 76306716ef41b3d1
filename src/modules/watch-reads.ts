import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { dirname, isAbsolute, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { EntryModule } from "./bundle-module.js";
import { ownerOf, packageOf } from "./owner.js";
import { projectFolder, readManifest } from "./packages/installed.js";
import { isIncluded, isWithin, notIncluded } from "./travel-options.js";

const READERS: [owner: object, names: string][] = [
  [fs, "readFileSync readFile openSync open createReadStream readdirSync readdir existsSync"],
  [fs.promises, "readFile open readdir"],
];

/**
 * `build` and `run` use the project where it is, so a file that will not travel is found all the
 * same. This notes such files, as the module's code names them or as Node is asked for them.
 */
export class ReadWatcher {
  /** Files and folders that reach a task in another way. */
  readonly excused = new Set<string>();
  /** Whether nothing but the user's code is running. At other times the stack tells. */
  isLoading = true;
  readonly #read = new Set<string>();
  readonly #undo: (() => void)[] = [];
  readonly #folders: string[];

  constructor(private readonly entry: EntryModule) {
    this.#folders = [process.cwd(), projectFolder(dirname(entry.file)) ?? dirname(entry.file)];
    for (const [owner, names] of READERS)
      for (const name of names.split(" ")) this.#wrap(owner, name);
    syncBuiltinESMExports();
  }

  stop(): void {
    for (const undo of this.#undo.splice(0)) undo();
    syncBuiltinESMExports();
  }

  /** One for each file. */
  warnings(): string[] {
    const { modules, options } = this.entry;
    const named = modules.flatMap(({ namedFiles }) => namedFiles.map(({ file }) => file));
    const { dependencies, devDependencies } = readManifest(this.#folders[1]);
    const listed = { ...dependencies, ...devDependencies };
    const imported = new Set(
      modules.flatMap(({ links }) => links.map(({ target }) => packageOf(target)?.folder)),
    );
    const isExcused = (path: string): boolean => [...this.excused].some((it) => isWithin(path, it));
    const paths = [...named, ...this.#read].flatMap((path) => {
      const { name, folder } = packageOf(path) ?? {};
      if (name === undefined || folder === undefined) return isExcused(path) ? [] : [path];
      return Object.hasOwn(listed, name) && !imported.has(folder) ? [folder] : [];
    });
    const missing = [...new Set(paths)].filter(
      (path) => fs.existsSync(path) && ownerOf(path) !== "spark-node" && !isIncluded(path, options),
    );
    const travelling = missing.length > 0 ? [...this.entry.gather().packages.packages.keys()] : [];
    return missing
      .filter((path) => !travelling.some((folder) => isWithin(path, folder)))
      .map((path) => `The module uses ${notIncluded(path)}`);
  }

  #wrap(owner: object, name: string): void {
    const original = Reflect.get(owner, name) as (...args: unknown[]) => unknown;
    const watched = new Proxy(original, {
      apply: (target, receiver, args: unknown[]) => {
        const isWrite =
          name.startsWith("open") &&
          typeof args[1] !== "function" &&
          !/^(r|0|undefined)/.test(String(args[1]));
        if (!isWrite) this.#note(args[0]);
        return Reflect.apply(target, receiver, args);
      },
    });
    Reflect.set(owner, name, watched);
    this.#undo.push(
      () => Reflect.get(owner, name) === watched && Reflect.set(owner, name, original),
    );
  }

  #note(given: unknown): void {
    const path = given instanceof URL && given.protocol === "file:" ? fileURLToPath(given) : given;
    if (typeof path !== "string" || this.#read.has(resolve(path))) return;
    const isInProject =
      !isAbsolute(path) || this.#folders.some((it) => dirname(it) !== it && isWithin(path, it));
    if (isInProject && (this.isLoading || isUsersCall())) this.#read.add(resolve(path));
  }
}

function isUsersCall(): boolean {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 50;
  const { stack = "" } = new Error();
  Error.stackTraceLimit = limit;
  return stack.includes("spark-node-bundle-");
}
