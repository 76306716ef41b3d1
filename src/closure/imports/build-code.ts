import { TraceMap } from "@jridgewell/trace-mapping";
import type { BuildOptions, Metafile } from "esbuild";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { runEsbuild } from "./esbuild.js";
import { LOCATION_STAND_INS } from "./file-dependence.js";

export interface BuiltInput {
  readonly file: string;
  /** What is left of it in the code. */
  readonly bytes: number;
  /** The specifiers that it imports, as written. */
  readonly imports: readonly string[];
}

/** CommonJS code that needs nothing but Node's modules and the worker's packages. */
export interface BuiltCode {
  readonly code: string;
  /** Its sources are relative to `folder`. */
  readonly map: { version: 3; sources: string[]; names: string[]; mappings: string };
  readonly trace: TraceMap;
  readonly folder: string;
  readonly inputs: readonly BuiltInput[];
  readonly warnings: readonly string[];
}

export function buildCode(
  entry: Pick<BuildOptions, "stdin" | "entryPoints">,
  folder: string,
): BuiltCode {
  const { outputFiles, metafile, warnings } = runEsbuild({
    ...entry,
    absWorkingDir: folder,
    outfile: join(folder, "bundle.js"),
    format: "cjs",
    keepNames: true,
    legalComments: "eof",
    sourcemap: "external",
    sourcesContent: false,
    define: LOCATION_STAND_INS,
    // So that a native addon is seen among the inputs, and refused by name.
    loader: { ".node": "empty" },
    // So that import() goes through the bundle's `require`.
    supported: { "dynamic-import": false },
  });
  const [mapText, text] = [".map", ".js"].map(
    (extension) => outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? "",
  );
  const map = JSON.parse(mapText) as BuiltCode["map"];
  const kept = metafile.outputs["bundle.js"].inputs;
  // The directive shares the first line, which holds only esbuild's helpers, to keep the map true.
  const directive = hasSloppyInput(metafile, folder) ? "" : '"use strict"; ';
  return {
    code: directive + text.replace(/^#!.*|^"use strict";/, ""),
    map,
    trace: new TraceMap(map),
    folder,
    inputs: Object.entries(kept)
      .filter(([path]) => path !== entry.stdin?.sourcefile)
      .map(([path, { bytesInOutput }]) => ({
        file: resolve(folder, path),
        bytes: bytesInOutput,
        imports: metafile.inputs[path].imports.map((it) => it.original ?? it.path),
      })),
    warnings: warnings.map(({ text, location }) =>
      location ? `${location.file}:${location.line}: ${text}` : text,
    ),
  };
}

/** esbuild puts ES modules at the top level, so they are strict only if the whole of it is. */
function hasSloppyInput({ inputs }: Metafile, folder: string): boolean {
  return Object.entries(inputs).some(
    ([path, { format }]) =>
      format === "cjs" &&
      /\.c?js$/.test(path) &&
      !/^\s*["']use strict["']/m.test(readFileSync(resolve(folder, path), "utf8")),
  );
}
