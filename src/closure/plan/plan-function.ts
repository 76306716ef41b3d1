import { types } from "node:util";
import type { Walk } from "./walk.js";
import { fillProperties } from "../../graph/fill-object.js";
import type { Plan } from "../../graph/graph-writer.js";
import { at, member, Recipe } from "../../graph/recipe.js";
import { packageOf } from "../../modules/owner.js";
import { adoptRealmOf } from "../../graph/platform.js";
import { isObject, ownValue } from "../../graph/own-value.js";
import { Refusal, type Place } from "../../graph/refusal.js";
import { locateFunction, type LocatedFunction } from "../source/locate-function.js";
import type { Site } from "../source/site.js";
import { bindClosure, capturedVariables } from "./bind-variables.js";
import { classOperands } from "./class-operands.js";

export function planFunction(walk: Walk, place: Place): Plan {
  const fn = place.value as object;
  const method = walk.methods.get(fn);
  if (method) return { make: method, fill: () => fillFunction(walk, place) };

  adoptRealmOf(fn);
  const located = locateFunction(fn);
  const { bound, script, scopes, site } = located;
  if (bound) return planBound(walk, place, bound);
  if (script) walk.imports.origins.addScript(script, scopes);
  const imported = walk.imports.recipeFor(place);
  if (imported) return { make: imported };
  if (site) return planClosure(walk, place, site, located);
  const remedy = place.parent
    ? undefined
    : "Keep it in a const, and give a function of your own that calls it, as in (x) => f(x).";
  throw new Refusal(place, `it is ${describeForeign(located)}`, remedy);
}

function planClosure(walk: Walk, place: Place, site: Site, located: LocatedFunction): Plan {
  if (site.obstacle) throw new Refusal(place, site.obstacle.problem, site.obstacle.remedy);
  walk.sites.add(site);
  const variables = capturedVariables(place, site.variables, located.scopes);
  const made = new Recipe(site.maker(variables), ...classOperands(walk, place, site));
  return {
    make: member(made, 0),
    fill: () => {
      bindClosure(walk, place, { ...located, site, variables, made });
      fillFunction(walk, place);
    },
  };
}

function planBound(
  walk: Walk,
  place: Place,
  { target, receiver, operands }: NonNullable<LocatedFunction["bound"]>,
): Plan {
  const isInstance = isObject(receiver) && !types.isProxy(receiver);
  const type = isInstance ? ownValue(Object.getPrototypeOf(receiver), "constructor") : undefined;
  const make = new Recipe(
    "(type, receiver, target, ...operands) => Function.prototype.bind.call(target, receiver, ...operands)",
    // The class goes first, so that a method is known as one of its own.
    at({ label: "(its this)" }, at("constructor", type)),
    at({ label: "(its this)" }, receiver),
    at({ label: "(its target)" }, target),
    ...operands.map((operand) => at({ label: "(a bound argument)" }, operand)),
  );
  return { make, fill: () => fillFunction(walk, place) };
}

function fillFunction({ graph }: Walk, place: Place): void {
  const fn = place.value as object;
  const keys = Reflect.ownKeys(fn).filter((key) => {
    if (key === "prototype") return !isUntouchedPrototype(fn);
    // A sloppy function has `arguments` and `caller`, which are fixed.
    const isFixed = key === "arguments" || key === "caller";
    return !isFixed || Object.getOwnPropertyDescriptor(fn, key)?.configurable;
  });
  const isSpecial = types.isAsyncFunction(fn) || types.isGeneratorFunction(fn);
  fillProperties(graph, place, keys, isSpecial ? Object.getPrototypeOf(fn) : Function.prototype);
}

function isUntouchedPrototype(fn: object): boolean {
  if (types.isGeneratorFunction(fn)) return true;
  const prototype = ownValue(fn, "prototype");
  return (
    ownValue(prototype, "constructor") === fn &&
    Reflect.ownKeys(prototype as object).length === 1 &&
    Object.getPrototypeOf(prototype) === Object.prototype
  );
}

function describeForeign({ script }: LocatedFunction): string {
  if (!script) return "a native function";
  if (script.owner === "node") return "a function that Node made";
  if (script.owner === "user") return "a function whose source cannot be read";
  const name = packageOf(script.file ?? "")?.name ?? script.owner;
  return `a function that the package ${name} made, and does not export`;
}
