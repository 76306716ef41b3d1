import { originalPositionFor } from "@jridgewell/trace-mapping";
import { resolve } from "node:path";
import { lineStarts, positionAt } from "../mapped-code.js";
import type { Obstacle } from "../source/find-obstacle.js";
import type { BuiltCode, BuiltInput } from "./build-code.js";
import { packageOf } from "./owner.js";

/** Bundled code has no folder. Whatever looks there all the same fails with this in its message. */
const NOWHERE = "/bundled-by-spark-node/without-its-files";

export const LOCATION_STAND_INS = {
  __dirname: `"${NOWHERE}"`,
  __filename: `"${NOWHERE}/index.js"`,
  "import.meta.dirname": `"${NOWHERE}"`,
  "import.meta.filename": `"${NOWHERE}/index.js"`,
  "import.meta.url": `"file://${NOWHERE}/index.js"`,
};

const READS_FILES = /^((node:)?fs(\/promises)?|graceful-fs|fs-extra)$/;
const LOADS_ADDONS =
  /^(bindings|node-gyp-build(-optional-packages)?|(@mapbox\/)?node-pre-gyp)$|\.node$/;
/** A call of what `createRequire` gave, which esbuild renames and does not follow. */
const UNFOLLOWED_REQUIRE = /\b_*require\d+\(["']\.{1,2}\//g;

const INSTALL_IT =
  "Install it on the executors, and load it there: " +
  'lazy(() => createRequire("/its/project/")("its-name")).';
const SEND_THE_FILE =
  "Import the file if it is JSON, or send it with --files and find it with sparkFile(name).";

/** The first sign that bundled code needs files which are not in the bundle. */
export function findFileDependence(built: BuiltCode): Obstacle | undefined {
  const addon = built.inputs.find((input) => importsAny(input, LOADS_ADDONS));
  if (addon) return { problem: `${nameOf(addon.file)} loads a native addon`, remedy: INSTALL_IT };

  const readers = new Set(
    built.inputs.filter((it) => importsAny(it, READS_FILES)).map((it) => it.file),
  );
  const found =
    sourcesOf(built, new RegExp(NOWHERE, "g")).find(({ file }) => readers.has(file)) ??
    sourcesOf(built, UNFOLLOWED_REQUIRE).at(0);
  return (
    found && {
      problem: `${nameOf(found.file)} reads files beside itself (${found.file}:${found.line})`,
      remedy: packageOf(found.file) ? INSTALL_IT : SEND_THE_FILE,
    }
  );
}

/** Where in the inputs each match of `pattern` in the code came from. */
export function sourcesOf(built: BuiltCode, pattern: RegExp): { file: string; line: number }[] {
  const starts = lineStarts(built.code);
  return [...built.code.matchAll(pattern)].flatMap(({ index }) => {
    const { source, line } = originalPositionFor(built.trace, positionAt(starts, index));
    return source === null ? [] : [{ file: resolve(built.folder, source), line }];
  });
}

function importsAny({ imports, bytes }: BuiltInput, pattern: RegExp): boolean {
  return bytes > 0 && imports.some((specifier) => pattern.test(specifier));
}

function nameOf(file: string): string {
  const name = packageOf(file)?.name;
  return name === undefined ? `the module ${file}` : `the package ${name}`;
}
