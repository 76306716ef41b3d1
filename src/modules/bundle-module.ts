import { originalPositionFor } from "@jridgewell/trace-mapping";
import { existsSync, realpathSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import { SparkNodeError } from "../errors.js";
import { encodeBundle, hashBundle } from "../protocol/bundle-format.js";
import { buildCode, type BuiltCode } from "../closure/imports/build-code.js";
import { findFileDependence, sourcesOf } from "../closure/imports/file-dependence.js";
import { isUsersFile } from "../closure/imports/resolve-import.js";
import { positionAt } from "../closure/mapped-code.js";
import { environmentReads } from "../closure/source/environment-reads.js";
import { ParsedScript } from "../closure/source/parse-script.js";

export interface BundledModule {
  /** An encoded bundle, whose value is the module's exports. */
  readonly bundle: Buffer;
  readonly hash: string;
  /** Each file that went in, relative to the entry's folder, and how much of the code is its. */
  readonly inputs: { path: string; bytes: number }[];
  readonly warnings: string[];
}

export interface BundleModuleOptions {
  /** For a debugger. By default the bundle is the same from whatever folder it is built. */
  readonly absolutePaths?: boolean;
}

/** Bundles a module with all that it imports. None of it is run. */
export function bundleModule(entryFile: string, options: BundleModuleOptions = {}): BundledModule {
  if (!existsSync(entryFile)) {
    const message = `There is no file ${resolve(entryFile)}. Name the module that exports the functions.`;
    throw new SparkNodeError("ERR_FILE_NOT_FOUND", message);
  }
  const entry = realpathSync(entryFile);
  const folder = dirname(entry);
  const built = buildCode({ entryPoints: [entry] }, folder);
  const obstacle = findFileDependence(built);
  if (obstacle) {
    const { problem, remedy } = obstacle;
    throw new SparkNodeError(
      "ERR_CANNOT_TRAVEL",
      `Cannot bundle ${entryFile}: ${problem}. ${remedy}`,
    );
  }

  const sources = built.map.sources.map((it) => (options.absolutePaths ? resolve(folder, it) : it));
  const bundle = encodeBundle({
    code: `${built.code}\nmodule.exports = ((value) => () => value)(module.exports);`,
    sourceMap: JSON.stringify({ ...built.map, sources }),
    data: new Uint8Array(),
  });
  return {
    bundle,
    hash: hashBundle(bundle),
    inputs: built.inputs
      .filter(({ bytes }) => bytes > 0)
      .map(({ file, bytes }) => ({ path: relative(folder, file).replaceAll("\\", "/"), bytes })),
    warnings: [...built.warnings, ...environmentWarnings(built)],
  };
}

function environmentWarnings(built: BuiltCode): string[] {
  // Parsing a large bundle takes a while, and most have nothing to find.
  if (!sourcesOf(built, /process/g).some(({ file }) => isUsersFile(file))) return [];
  const parsed = new ParsedScript(
    { id: "", file: undefined, owner: "user", isModule: false },
    built.code,
  );
  return environmentReads(parsed).flatMap(({ start }) => {
    const { source, line } = originalPositionFor(built.trace, positionAt(parsed.lineStarts, start));
    if (source === null || !isUsersFile(resolve(built.folder, source))) return [];
    return (
      `${source}:${line}: This reads the environment of the executor, not that of the build or ` +
      "the driver. If that is meant, read it inside lazy(() => ...)."
    );
  });
}
