import type { BuildOptions } from "esbuild";
import { readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { runEsbuild } from "./esbuild.js";
import { ParsedScript } from "./syntax/parsed-script.js";
import { applyEdits, enclosingFunction, type Edit } from "./syntax/syntax.js";

/** One file as CommonJS, with its specifiers as they were written. */
export interface Transpiled {
  readonly code: string;
  /** Its sources are absolute. */
  readonly map: { readonly sources: readonly string[] };
  readonly isEsModule: boolean;
  /** The specifiers of its import statements. */
  readonly imported: ReadonlySet<string>;
  readonly warnings: readonly string[];
}

/** A call of this stands for a top-level await, which esbuild does not put into CommonJS. */
export const AWAIT = "__sparkNodeAwait";

export function transpile(file: string): Transpiled {
  if (/\.(json|txt)$/.test(file)) return fromData(file);
  try {
    return toCommonJs(file, { entryPoints: [file] });
  } catch (error) {
    if (!String(error).includes("Top-level await")) throw error;
    const sourcefile = `${basename(file)}.mjs`;
    return toCommonJs(file, {
      stdin: { contents: withoutAwaits(file), resolveDir: dirname(file), sourcefile },
    });
  }
}

function fromData(file: string): Transpiled {
  const text = JSON.stringify(readFileSync(file, "utf8").replace(/^\uFEFF/, ""));
  const map = { version: 3, sources: [], names: [], mappings: "" };
  const value = file.endsWith(".json") ? `JSON.parse(${text})` : text;
  return {
    code: `module.exports = ${value};`,
    map,
    isEsModule: false,
    imported: new Set(),
    warnings: [],
  };
}

function optionsFor(file: string): BuildOptions {
  return {
    absWorkingDir: dirname(file),
    outfile: join(dirname(file), "module.out.js"),
    sourcesContent: false,
    legalComments: "eof",
  };
}

function toCommonJs(file: string, entry: BuildOptions): Transpiled {
  const { outputFiles, metafile, warnings } = runEsbuild({
    ...optionsFor(file),
    ...entry,
    format: "cjs",
    // Bundling nothing still expands require(`./${name}.json`) into the files that it may mean.
    external: ["*"],
    keepNames: true,
    sourcemap: "external",
    define: { "import.meta": "__sparkNodeMeta" },
  });
  const [mapText, code] = [".map", ".js"].map(
    (extension) => outputFiles.find(({ path }) => path.endsWith(extension))?.text ?? "",
  );
  const map = JSON.parse(mapText) as Transpiled["map"];
  const [{ format, imports }] = Object.values(metafile.inputs);
  // A pattern for computed requires is listed as a statement too.
  const statements = imports.filter(
    ({ kind, path }) => kind === "import-statement" && !path.includes("*"),
  );
  return {
    code: code.replace(/^#!.*/, ""),
    map: { ...map, sources: map.sources.map((source) => resolve(dirname(file), source)) },
    // In a CommonJS project, esbuild calls every file CommonJS.
    isEsModule:
      format === "esm" || statements.length > 0 || /^module\.exports = __toCommonJS\(/m.test(code),
    imported: new Set(statements.map(({ path }) => path)),
    warnings: warnings.map(({ text, location }) =>
      location ? `${location.file}:${location.line}: ${text}` : text,
    ),
  };
}

function withoutAwaits(file: string): string {
  const { outputFiles } = runEsbuild({
    ...optionsFor(file),
    entryPoints: [file],
    bundle: false,
    external: [],
    format: "esm",
    sourcemap: "inline",
    supported: { "for-await": false },
  });
  const parsed = new ParsedScript({ file, isModule: true }, outputFiles[0].text);
  const edits = parsed.nodes.flatMap((node): Edit[] => {
    if (node.type !== "AwaitExpression" || enclosingFunction(parsed, node)) return [];
    return [
      { start: node.start, end: node.start + "await".length, text: `${AWAIT}(` },
      { start: node.end, end: node.end, text: ")" },
    ];
  });
  return applyEdits(parsed.source, edits);
}
