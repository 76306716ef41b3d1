import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ENVIRONMENT_REMEDY } from "../../modules/syntax/environment-reads.js";
import { lineOf } from "../../modules/syntax/original-position.js";
import { specifierOf } from "../../modules/syntax/module-bindings.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { at, member, Recipe } from "../../graph/recipe.js";
import { isProgramsGlobal, isPromptVariable } from "../../graph/platform.js";
import { readVariable, scopeOf, UNINITIALISED, type Scope } from "../../graph/inspect-function.js";
import { ownValue } from "../../graph/own-value.js";
import { Refusal, type Place } from "../../graph/refusal.js";
import type { Binding } from "../binding.js";
import type { FreeVariable } from "../source/free-variables.js";
import type { LocatedFunction } from "../source/locate-function.js";
import type { Text } from "../source/maker.js";
import { declaredAtPrompt } from "../source/prompt.js";
import type { Site } from "../source/site.js";
import type { Walk } from "./walk.js";

/** Code whose maker has been called, and whose variables are still unset. */
export interface Unbound {
  readonly variables: readonly FreeVariable[];
  /** What the maker gave: the value, then its setters. */
  readonly made: Recipe;
  /** The scopes in which to look for a variable. None if V8 no longer has its value. */
  scopesFor(variable: FreeVariable): readonly Scope[] | undefined;
  /** The scopes around the code, which the declaration of such a variable shares. */
  readonly scopes: readonly Scope[];
}

/** The free variables that are not globals. */
export function capturedVariables(
  place: Place,
  variables: readonly FreeVariable[],
  scopes: readonly Scope[],
): FreeVariable[] {
  return variables.filter(({ name, declared, members }) => {
    if (declared || scopeOf(scopes, name) || isPromptVariable(name)) return true;
    const names = name === "globalThis" || name === "global" ? members : [name];
    const global = names.find((it) => it !== undefined && isProgramsGlobal(it));
    if (global === undefined) return false;
    throw new Refusal(
      { parent: place, step: { label: global }, value: undefined },
      "it is a global that this program set, which workers do not have",
      "Keep it in a variable of a module.",
    );
  });
}

/** Gives a closure the values of its variables. */
export function bindClosure(
  walk: Walk,
  place: Place,
  closure: LocatedFunction & Pick<Unbound, "variables" | "made"> & { site: Site },
): void {
  const { site, variables, scopes, privateFields, made } = closure;
  if (site.environmentRead && !walk.isInLazy) {
    const where = lineOf(site.parsed, site.environmentRead.start);
    const problem = `it reads the environment (${where}), and the executors have their own`;
    throw new Refusal(place, problem, ENVIRONMENT_REMEDY, { mayMakeThere: false });
  }
  bindVariables(walk, place, site, { variables, made, scopes, scopesFor: () => scopes });
  site.shape?.staticPrivateFields.forEach((name, index) => {
    const value = at({ label: `.${name}` }, privateFields.get(name));
    walk.graph.run(setVariable(made, variables.length + site.loads.length + index, value), place);
  });
}

export function bindVariables(
  walk: Walk,
  place: Place,
  { parsed, loads, testedClasses = [] }: Text & Partial<Pick<Site, "testedClasses">>,
  unbound: Unbound,
): void {
  const { variables, made } = unbound;
  const set = (index: number, value: unknown): void =>
    walk.graph.run(setVariable(made, index, value), place);
  const importer = parsed.script.file ?? join(process.cwd(), "eval");
  variables.forEach((variable, index) => {
    const { scope, binding, value } = lookUp(parsed, variable, unbound);
    const step = { label: variable.name, binding };
    const held: Place = { parent: place, step, value };
    const setRemade = (remade: Recipe): void =>
      set(
        index,
        variable.isCell ? new Recipe("(value) => ({ value, read: () => value })", remade) : remade,
      );
    if (walk.remade.whenMade(binding, value, setRemade)) return;
    if (binding?.isHidden) {
      // V8 treats the name of `import * as name` as any other variable.
      const isImport = binding.variable.defs[0]?.type === "ImportBinding";
      const specifier = isImport ? specifierOf(binding.variable) : undefined;
      if (specifier === undefined) {
        const remedy = `Node keeps it if the function names it too, as in \`void ${variable.name};\`. Or make the value inside lazy(() => ...).`;
        throw new Refusal(held, "its value is no longer at hand", remedy);
      }
      const getter = walk.imports.getterFor(
        { kind: "import", name: "*", specifier, importer },
        held,
      );
      return setRemade(new Recipe("(get) => get()", getter));
    }
    if (!scope || value === UNINITIALISED) {
      const remedy = "Declare it before the function is applied, registered or broadcast.";
      throw new Refusal(held, "it is not initialised yet", remedy);
    }
    walk.variables.push(held);
    walk.classTests.note(testedClasses, variable.name, held);
    walk.liveBindings.note(parsed, variable, held);
    if (!variable.isCell)
      return set(
        index,
        at(
          step,
          ownLocation(walk, parsed, variable, value) ?? walk.moduleObjects.narrow(variable, held),
        ),
      );
    const rebind = (cell: Recipe): Recipe => setVariable(made, index, cell);
    set(index, walk.cells.cellFor({ held, variable, scope, parsed, rebind }));
  });

  loads.forEach(({ kind, specifier, edit }, index) => {
    if (kind === "meta" && !walk.imports.hasIncludes) {
      throw new Refusal(
        place,
        `it uses import.meta (${lineOf(parsed, edit.start)}), and the driver's files are not on the executors`,
        "Name the files that it needs with --include, or send them with --files and find them with sparkFile(name).",
      );
    }
    const getter =
      kind === "meta"
        ? new Recipe("(meta) => () => meta", walk.imports.metaOf(importer))
        : walk.imports.getterFor(
            { kind, specifier, importer, name: kind === "interop" ? "*" : undefined },
            place,
          );
    set(variables.length + index, getter);
  });
}

function lookUp(
  parsed: ParsedScript,
  free: FreeVariable,
  unbound: Unbound,
): { scope?: Scope; binding?: Binding; value: unknown } {
  const { name, declared } = free;
  const scopes = unbound.scopesFor(free);
  if (!scopes)
    return {
      value: undefined,
      binding: declared && { parsed, variable: declared, scopes: unbound.scopes, isHidden: true },
    };
  const scope = scopeOf(scopes, name) ?? (isPromptVariable(name) ? globalThis : undefined);
  const declaration = declared
    ? { parsed, variable: declared }
    : parsed.script.file === undefined && declaredAtPrompt(name);
  const outward = scopes.slice(Math.max(0, scopes.indexOf(scope as Scope)));
  return {
    scope,
    value: scope ? readVariable(scope, name) : UNINITIALISED,
    binding: scope && declaration ? { ...declaration, scopes: outward } : undefined,
  };
}

/** With included files, CommonJS's words for its own place, and tsx's, mean the place among them. */
function ownLocation(
  walk: Walk,
  { script: { file } }: ParsedScript,
  { name }: FreeVariable,
  value: unknown,
): Recipe | undefined {
  if (file === undefined || !walk.imports.hasIncludes) return undefined;
  const meta = walk.imports.metaOf(file);
  if (name === "__dirname" || name === "__filename") return member(meta, name.slice(2));
  return name.includes("import_meta") && ownValue(value, "url") === pathToFileURL(file).href
    ? meta
    : undefined;
}

function setVariable(made: Recipe, index: number, value: unknown): Recipe {
  return new Recipe("(made, index, value) => made[index + 1](value)", made, index, value);
}
