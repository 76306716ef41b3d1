import { isBuiltin } from "node:module";
import { dirname, isAbsolute } from "node:path";
import { SparkNodeError } from "../errors.js";
import { remember } from "../remember.js";
import { compileModule, type CompiledModule, type Specifier } from "./compile-module.js";
import { isUsersFile, resolveImport } from "./resolve-import.js";

export interface LinkedModule extends CompiledModule {
  /** Each specifier that leads somewhere, with its file or the name that the worker provides. */
  readonly links: readonly (Specifier & { readonly target: string })[];
}

/** The user's modules, each compiled once, as Node reads a file once. */
export class ModuleGraph {
  readonly #modules = new Map<string, LinkedModule>();

  /** A package may give `import` and `require` different files, and workers must load the same. */
  constructor(private readonly ranAsCommonJs: (file: string) => boolean = () => false) {}

  get(file: string): LinkedModule {
    return remember(this.#modules, file, () => {
      const compiled = compileModule(file);
      return { ...compiled, links: compiled.specifiers.flatMap((it) => this.#link(file, it)) };
    });
  }

  /** These files, and those of the user's that they load. */
  reachedFrom(files: Iterable<string>): LinkedModule[] {
    const reached = new Set(files);
    for (const file of reached) {
      for (const { target, kind } of this.get(file).links) {
        if (kind !== "named" && isUsersFile(target)) reached.add(target);
      }
    }
    return Array.from(reached, (file) => this.get(file));
  }

  #link(importer: string, specifier: Specifier): LinkedModule["links"] {
    const { text, kind, line } = specifier;
    const isRequire = kind === "import" ? this.ranAsCommonJs(importer) : kind !== "dynamic";
    const find = (asRequire: boolean): string | undefined =>
      resolveImport({ kind: asRequire ? "require" : "import", specifier: text, importer });
    const target = find(isRequire) ?? (kind === "require" ? undefined : find(!isRequire));
    if (target !== undefined) return [{ ...specifier, target }];
    // A missing require may be caught, and otherwise fails as it does locally.
    if (kind !== "import") return [];
    throw new SparkNodeError(
      "ERR_BUNDLE_FAILED",
      `The code for the executors could not be bundled: Could not resolve "${text}" (${importer}:${line}). Mend that, or install what is missing where the job or the build runs.`,
    );
  }
}

/** The package that a specifier names, and the folder in which to start looking for it. */
export function packageNamedBy(
  specifier: string,
  importer: string,
): [name: string, from: string] | undefined {
  if (isBuiltin(specifier) || isAbsolute(specifier)) return undefined;
  const name = /^(?:@[\w~-][\w.~-]*\/)?[\w~-][\w.~-]*(?=\/|$)/.exec(specifier)?.[0];
  return name === undefined ? undefined : [name, dirname(importer)];
}
