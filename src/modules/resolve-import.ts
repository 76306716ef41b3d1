import { realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { WORKER_PACKAGES } from "../protocol/project-format.js";
import { remember } from "../remember.js";
import { runEsbuild } from "./esbuild.js";
import { foldersAbove } from "./packages/installed.js";
import { isFile } from "./syntax/named-files.js";
import { ownerOf, packageOf } from "./owner.js";

/** A module as some file names it. */
export interface Import {
  /** "interop" is vitest's import, which mixes a module's exports with those of its default one. */
  readonly kind: "import" | "require" | "dynamic" | "interop";
  readonly specifier: string;
  readonly importer: string;
  /** For "import", the export's name or "*". */
  readonly name?: string;
}

// Not .jsx: esbuild finds no index.js in a package unless some extension keeps a JavaScript loader.
const EXTENSIONS = [".js", ".mjs", ".cjs", ".ts", ".mts", ".cts", ".tsx", ".json", ".node"];
const READ_NOTHING = Object.fromEntries(EXTENSIONS.map((it) => [it, "empty" as const]));

const resolved = new Map<string, string | undefined>();

/** The module's file, or else the name by which the worker provides it. Undefined if not found. */
export function resolveImport({ kind, specifier, importer }: Import): string | undefined {
  if (isBuiltin(specifier) || WORKER_PACKAGES.includes(specifier)) return specifier;
  const folder = dirname(importer);
  const text = JSON.stringify(specifier);
  const statement = kind === "require" ? `require(${text})` : `import ${text}`;
  const file = isAbsolute(specifier)
    ? remember(resolved, `${folder}\0${specifier}`, () => findAbsolute(specifier, folder))
    : remember(resolved, folder + statement, () => findFile(statement, folder));
  if (file === undefined) return undefined;
  if (ownerOf(file) === "spark-node") return "spark-node";
  return packageOf(file)?.name === "apache-arrow" ? "apache-arrow" : file;
}

export function isUsersFile(target: string | undefined): target is string {
  return target !== undefined && isAbsolute(target) && ownerOf(target) === "user";
}

/** vitest writes a path from the project's root, or else after /@fs. */
function findAbsolute(specifier: string, folder: string): string | undefined {
  const path = specifier.replace(/^\/@fs(?=\/)/, "");
  const file = [
    path,
    ...[...foldersAbove(folder), process.cwd()].map((root) => join(root, path)),
  ].find(isFile);
  return file === undefined
    ? findFile(`import ${JSON.stringify(path)}`, folder)
    : realpathSync(file);
}

function findFile(contents: string, folder: string): string | undefined {
  try {
    const { metafile } = runEsbuild({
      stdin: { contents, resolveDir: folder, loader: "js" },
      absWorkingDir: folder,
      loader: READ_NOTHING,
    });
    const [{ path, external }] = metafile.inputs["<stdin>"].imports;
    return external ? undefined : resolve(folder, path);
  } catch {
    return undefined;
  }
}
