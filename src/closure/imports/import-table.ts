import { isAbsolute } from "node:path";
import { member, Recipe } from "../graph/recipe.js";
import { Refusal, type Place } from "../refusal.js";
import { remember } from "../remember.js";
import { IMPORTS, type FileImport } from "./link-imports.js";
import { looksLocal, type Origins } from "./origins.js";
import { isUsersFile, resolveImport, type Import } from "./resolve-import.js";

/** What a captured value gets from modules, and not as a copy. */
export class ImportTable {
  /** What esbuild must bundle, each with the first place that needed it. */
  readonly files: (FileImport & { place: Place })[] = [];
  /** Whether none of the user's modules is imported but for the sake of a `lazy`. */
  areOnlyForLazy = true;
  readonly #getters = new Map<string, Recipe>();

  /** `importedFiles` are the user's own whose exports are imported. Those of others are copied. */
  constructor(
    readonly origins: Origins,
    private readonly importedFiles: ReadonlySet<string>,
    private readonly isInLazy: () => boolean,
  ) {}

  isImported(value: unknown): boolean {
    return this.origins.of(value)?.some(({ from }) => this.#isUsable(from)) ?? false;
  }

  recipeFor(place: Place): Recipe | undefined {
    const origin = this.origins.of(place.value)?.find(({ from }) => this.#isUsable(from));
    if (!origin) return undefined;
    const root = new Recipe("(get) => get()", this.getterFor(origin.from, place));
    return origin.keys.reduce((owner, key) => member(owner, key), root);
  }

  /** A recipe for a function that gives the import. */
  getterFor(from: Import, place: Place): Recipe {
    const { kind, name } = from;
    const specifier = resolveImport(from);
    if (specifier === undefined) {
      const problem = `it loads "${from.specifier}", which cannot be found from ${from.importer}`;
      throw new Refusal(place, problem, "Install it where the job runs.");
    }
    if (isUsersFile(specifier) && !this.isInLazy()) this.areOnlyForLazy = false;
    return remember(this.#getters, `${kind} ${name} ${specifier}`, () => {
      if (!isAbsolute(specifier)) return new Recipe(`() => () => ${fromWorker(specifier, from)}`);
      const index = this.files.push({ kind, name, specifier, place }) - 1;
      return new Recipe(`(index) => ${IMPORTS}[index]`, index);
    });
  }

  #isUsable(from: Import): boolean {
    if (this.importedFiles.size === 0 && looksLocal(from)) return false;
    const target = resolveImport(from);
    return target !== undefined && (!isUsersFile(target) || this.importedFiles.has(target));
  }
}

/** The worker's `require` gives CommonJS exports, which are also the default export. */
function fromWorker(specifier: string, { kind, name }: Import): string {
  const exports = `require(${JSON.stringify(specifier)})`;
  const namespace = `({ ...${exports}, default: ${exports} })`;
  if (kind === "dynamic") return `Promise.resolve${namespace}`;
  if (name === "*") return namespace;
  return name === undefined || name === "default" ? exports : `${exports}[${JSON.stringify(name)}]`;
}
