import { isAbsolute, parse } from "node:path";
import { fileURLToPath } from "node:url";
import { types } from "node:util";
import { pathIn } from "../../modules/lay-out.js";
import { isUsersFile, resolveImport, type Import } from "../../modules/resolve-import.js";
import { isIncluded, jobOptions } from "../../modules/travel-options.js";
import { remember } from "../../remember.js";
import { member, Recipe } from "../../graph/recipe.js";
import { isObject } from "../../graph/own-value.js";
import { Refusal, type Place } from "../../graph/refusal.js";
import { looksLocal, type Origins } from "./origins.js";

/** An import whose specifier is a file, or a name that the worker provides. */
export interface FileImport extends Omit<Import, "importer"> {
  /** The first place that needed it. */
  readonly place: Place;
}

/** The name, in a bundle's code, of a list with a function for each import that gives it. */
export const IMPORTS = "__sparkNodeImports";
export const PROJECT = "__sparkNodeProject";
/** A job's project has the driver's whole paths. */
export const JOB_ROOT = parse(process.cwd()).root;

/** What a captured value gets from modules, and not as a copy. */
export class ImportTable {
  readonly files: FileImport[] = [];
  /** Whether none of the user's modules is imported but for the sake of a `lazy`. */
  areOnlyForLazy = true;
  readonly hasIncludes = Boolean(jobOptions().include?.length);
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
      const provided = `require(${JSON.stringify(specifier)})`;
      if (!isAbsolute(specifier)) return new Recipe(`() => () => ${fromExports(provided, from)}`);
      const index = this.files.push({ kind, name, specifier, place }) - 1;
      return new Recipe(`(index) => ${IMPORTS}[index]`, index);
    });
  }

  /** `import.meta` of the file's place among the included ones. */
  metaOf(file: string): Recipe {
    return new Recipe(`(path) => ${PROJECT}.meta(path)`, pathIn(JOB_ROOT, file));
  }

  /** The URL of an included file leads to the worker's copy. */
  includedUrl(value: unknown): Recipe | undefined {
    if (
      !this.hasIncludes ||
      !isObject(value) ||
      !isUrl(value) ||
      value.protocol !== "file:" ||
      value.host
    )
      return undefined;
    const file = fileURLToPath(value);
    if (!isIncluded(file.replace(/\/$/, ""), jobOptions())) return undefined;
    const ending = `${file.endsWith("/") ? "/" : ""}${value.search}${value.hash}`;
    return new Recipe("(meta, ending) => new URL(meta.url + ending)", this.metaOf(file), ending);
  }

  #isUsable(from: Import): boolean {
    if (this.importedFiles.size === 0 && looksLocal(from)) return false;
    const target = resolveImport(from);
    return target !== undefined && (!isUsersFile(target) || this.importedFiles.has(target));
  }
}

/** The import, given an expression for CommonJS exports, which are also the default export. */
export function fromExports(
  exports: string,
  { kind, name }: Pick<Import, "kind" | "name">,
): string {
  const namespace = `({ ...${exports}, default: ${exports} })`;
  if (kind === "dynamic") return `Promise.resolve${namespace}`;
  if (name === "*") return namespace;
  return name === undefined || name === "default" ? exports : `${exports}[${JSON.stringify(name)}]`;
}

function isUrl(value: object): value is URL {
  return !types.isProxy(value) && Object.getPrototypeOf(value) === URL.prototype;
}
