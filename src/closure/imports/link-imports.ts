import { dirname, resolve } from "node:path";
import type { MappedCode } from "../mapped-code.js";
import { remember } from "../remember.js";
import type { Obstacle } from "../source/find-obstacle.js";
import { buildCode, type BuiltCode } from "./build-code.js";
import { findFileDependence } from "./file-dependence.js";
import type { Import } from "./resolve-import.js";

/** An import whose specifier is a file. */
export type FileImport = Omit<Import, "importer">;

export interface Linked {
  readonly built: BuiltCode;
  /** Statements that declare `IMPORTS`: for each import, a function that gives it. */
  readonly parts: readonly MappedCode[];
  readonly obstacle: Obstacle | undefined;
}

export const IMPORTS = "__sparkNodeImports";

// A file is read once, as Node reads it once.
const linked = new Map<string, Linked>();

export function linkImports(imports: readonly FileImport[]): Linked {
  const lines = imports.map(declare);
  const contents = `${lines.join("\n")}\nexport default [${lines.map((_, at) => `get${at}`).join()}];`;
  return remember(linked, contents, () => {
    const folder = dirname(imports[0].specifier);
    // The extension gives a default import of CommonJS the meaning that Node gives it.
    const built = buildCode(
      { stdin: { contents, resolveDir: folder, sourcefile: "imports.mjs" } },
      folder,
    );
    const sources = built.map.sources.map((source) => resolve(folder, source));
    const parts = [
      { code: `const ${IMPORTS} = ((module, exports) => {` },
      { code: built.code, map: JSON.stringify({ ...built.map, sources }) },
      { code: "return module.exports.default; })({}, {});" },
    ];
    return { built, parts, obstacle: findFileDependence(built) };
  });
}

function declare({ kind, specifier, name }: FileImport, index: number): string {
  const file = JSON.stringify(specifier);
  const getter = `const get${index} = () =>`;
  if (kind === "require") return `${getter} require(${file});`;
  if (kind === "dynamic") return `${getter} import(${file});`;
  if (kind === "effect") return `import ${file}; ${getter} {};`;
  const binding =
    name === "*" ? `* as value${index}` : `{ ${JSON.stringify(name)} as value${index} }`;
  return `import ${binding} from ${file}; ${getter} value${index};`;
}
