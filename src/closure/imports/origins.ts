import { types } from "node:util";
import { readVariable, scopeOf, UNINITIALISED, type Scope } from "../../graph/inspect-function.js";
import type { Script } from "../inspect/scripts.js";
import { remember } from "../../remember.js";
import { exportsOf, importsOf, specifierOf } from "../../modules/syntax/module-bindings.js";
import { parseScript } from "../source/parse-script.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import {
  initialiserOf,
  requiredBy,
  topLevelVariables,
  viteImportOf,
} from "../../modules/syntax/syntax.js";
import { isObject, ownValue } from "../../graph/own-value.js";
import { visitMembers } from "../../graph/members.js";
import { ownerOf } from "../../modules/owner.js";
import { isUsersFile, resolveImport, type Import } from "../../modules/resolve-import.js";
import { commonJsModules } from "./user-scripts.js";

/** A way to get a value on a worker: import something, then follow the keys. */
export interface Origin {
  readonly from: Import;
  readonly keys: readonly string[];
}

/** Deep enough for `z.coerce.number` and `library.Class.prototype`. */
const MEMBER_DEPTH = 2;

/** Knows by identity the values that the scripts met so far import and export. */
export class Origins {
  /** Each import or export met, with its value. */
  readonly roots: [Import, unknown][] = [];
  /** For each script met, the scopes of one of its functions. */
  readonly scopes = new Map<Script, readonly Scope[]>();
  readonly #byValue = new Map<unknown, Origin[]>();

  of(value: unknown): readonly Origin[] | undefined {
    return this.#byValue.get(value);
  }

  addScript(script: Script, scopes: readonly Scope[]): void {
    const { file: importer, isModule, owner } = script;
    if (importer === undefined || this.scopes.has(script)) return;
    this.scopes.set(script, scopes);
    if (!isModule) {
      const module = commonJsModules[importer];
      if (!module)
        return owner === "user"
          ? this.#addHosted(parseScript(script), importer, scopes)
          : undefined;
      for (const it of owner === "user" ? [...module.children, module] : [module]) {
        this.#add({ kind: "require", specifier: it.filename, importer }, it.exports);
      }
      return;
    }
    const parsed = parseScript(script);
    const imports = owner === "user" ? importsOf(parsed) : [];
    const exports = exportsOf(parsed).map((it) => ({ ...it, specifier: importer }));
    for (const { local, specifier, name } of [...imports, ...exports]) {
      const scope = scopeOf(scopes.slice(-1), local);
      const value = scope ? readVariable(scope, local) : UNINITIALISED;
      if (value !== UNINITIALISED) this.#add({ kind: "import", specifier, importer, name }, value);
    }
  }

  /** The user's files that export the value. */
  filesExporting(value: unknown): string[] {
    return (this.of(value) ?? []).map(({ from }) => resolveImport(from)).filter(isUsersFile);
  }

  /** vitest and jest load modules by themselves, so only the script's variables show its imports. */
  #addHosted(parsed: ParsedScript, importer: string, scopes: readonly Scope[]): void {
    for (const variable of topLevelVariables(parsed)) {
      const [specifier, scope] = [specifierOf(variable), scopeOf(scopes, variable.name)];
      const initialiser = initialiserOf(variable);
      const isWhole = variable.defs[0]?.name === Reflect.get(variable.defs[0]?.node ?? {}, "id");
      if (specifier === undefined || !scope || !isWhole || initialiser?.type === "MemberExpression")
        continue;
      const value = readVariable(scope, variable.name);
      if (!isObject(value)) continue;
      if (viteImportOf(initialiser) === undefined) {
        const isWrapped =
          requiredBy(initialiser) === undefined && !Object.hasOwn(value, "__esModule");
        this.#add(
          { kind: "require", specifier, importer },
          isWrapped ? ownValue(value, "default") : value,
        );
        continue;
      }
      const from: Import = { kind: "import", specifier, importer, name: "*" };
      this.#add({ ...from, kind: types.isProxy(value) ? "interop" : "import" }, value);
      const required = commonJsModules[resolveImport(from) ?? ""];
      if (required) this.#add({ kind: "require", specifier, importer }, required.exports);
    }
  }

  #add(from: Import, root: unknown): void {
    this.roots.push([from, root]);
    visitMembers(root, depthFor(from, root), (value, keys) => {
      remember(this.#byValue, value, () => []).push({ from, keys });
    });
  }
}

/** Whether an import is the user's own by its looks, which saves resolving it. */
export function looksLocal({ specifier, importer }: Import): boolean {
  if (specifier.startsWith("."))
    return ownerOf(importer) === "user" && ownerOf(specifier) === "user";
  return isUsersFile(specifier);
}

/** The user's own data may be vast, so only modules and functions (for `f.fn`) are looked into. */
function depthFor(from: Import, root: unknown): number {
  if (!looksLocal(from)) return MEMBER_DEPTH;
  if (from.kind === "require" || from.name === "*") return MEMBER_DEPTH;
  return typeof root === "function" ? 1 : 0;
}
