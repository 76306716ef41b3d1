import { join } from "node:path";
import type { Capture } from "../capture.js";
import { at, Recipe } from "../graph/recipe.js";
import { isProgramsGlobal } from "../imports/platform.js";
import { readVariable, scopeOf, UNINITIALISED, type Scope } from "../inspect/inspect-function.js";
import { Refusal, type Place } from "../refusal.js";
import { ENVIRONMENT_REMEDY } from "../source/environment-reads.js";
import type { FreeVariable } from "../source/free-variables.js";
import type { LocatedFunction } from "../source/locate-function.js";
import { lineOf } from "../source/original-position.js";
import type { Site } from "../source/site.js";

export interface Closure extends LocatedFunction {
  readonly site: Site;
  readonly variables: readonly FreeVariable[];
  /** What the site's maker gives: the closure, then its setters. */
  readonly made: Recipe;
}

/** The free variables that are not globals. */
export function capturedVariables(
  place: Place,
  site: Site,
  scopes: readonly Scope[],
): FreeVariable[] {
  return site.variables.filter(({ name, declared, members }) => {
    if (declared || scopeOf(scopes, name)) return true;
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
export function bindVariables(capture: Capture, place: Place, closure: Closure): void {
  const { site, variables, scopes, privateFields, made } = closure;
  if (site.environmentRead && !capture.isInLazy) {
    const where = lineOf(site.parsed, site.environmentRead.start);
    const problem = `it reads the environment (${where}), and the executors have their own`;
    throw new Refusal(place, problem, ENVIRONMENT_REMEDY, { mayImport: false });
  }
  const importer = site.parsed.script.file ?? join(process.cwd(), "eval");
  const values = [
    ...variables.map((variable, index) => {
      const step = { label: variable.name };
      const scope = scopeOf(scopes, variable.name);
      const value = scope ? readVariable(scope, variable.name) : UNINITIALISED;
      const held: Place = { parent: place, step, value };
      if (!scope || value === UNINITIALISED) {
        const remedy = "Declare it before the function is applied, registered or broadcast.";
        throw new Refusal(held, "it is not initialised yet", remedy);
      }
      capture.classTests.note(site, variable.name, held);
      capture.liveBindings.note(site.parsed, variable, held);
      if (!variable.isCell) return at(step, capture.moduleObjects.narrow(variable, held));
      const rebind = (cell: Recipe): Recipe => setVariable(made, index, cell);
      return capture.cells.cellFor({ held, variable, scope, site, rebind });
    }),
    ...site.loads.map(({ kind, specifier }) =>
      capture.imports.getterFor({ kind, specifier, importer }, place),
    ),
    ...(site.shape?.staticPrivateFields ?? []).map((name) =>
      at({ label: `.${name}` }, privateFields.get(name)),
    ),
  ];
  values.forEach((value, index) => capture.graph.run(setVariable(made, index, value), place));
}

function setVariable(made: Recipe, index: number, value: unknown): Recipe {
  return new Recipe("(made, index, value) => made[index + 1](value)", made, index, value);
}
