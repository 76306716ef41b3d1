import { types } from "node:util";
import { referenceOf, type Reference } from "../../functions/reference.js";
import type { Walk } from "./walk.js";
import type { Plan } from "../../graph/graph-writer.js";
import { at, Recipe, RUNTIME } from "../../graph/recipe.js";
import { ENVIRONMENT_REMEDY } from "../../modules/syntax/environment-reads.js";
import { platformExpression } from "../../graph/platform.js";
import { Refusal, type Place } from "../../graph/refusal.js";
import { planFunction } from "./plan-function.js";
import { planObject } from "./plan-object.js";

/** How an object, a function or a symbol gets to a worker. */
export function planValue(walk: Walk, place: Place): Plan {
  const { value } = place;
  if (value === process.env && !walk.isInLazy) {
    const problem = "it is process.env, and the executors have their own";
    throw new Refusal(place, problem, ENVIRONMENT_REMEDY, { mayMakeThere: false });
  }
  const expression = platformExpression(value);
  if (expression !== undefined) return { make: new Recipe(`() => ${expression}`) };
  const named =
    walk.remade.recipeFor(place) ??
    walk.imports.recipeFor(place) ??
    walk.imports.includedUrl(value);
  if (named) return { make: named };

  const plan = planCopy(walk, place);
  if (typeof value !== "function" || walk.isInLazy || !walk.lazyMakers.has(value)) return plan;
  walk.lazyFills.push(() => plan.fill?.(walk.graph, place));
  return { make: plan.make };
}

function planCopy(walk: Walk, place: Place): Plan {
  const value = place.value as object | symbol;
  if (typeof value === "symbol") {
    const maker = Symbol.keyFor(value) === undefined ? "Symbol" : "Symbol.for";
    return { make: new Recipe(maker, value.description) };
  }
  if (types.isProxy(value)) throw new Refusal(place, "it is a Proxy");
  const reference = referenceOf(value);
  if (reference) return { make: revive(walk, place, reference) };
  return typeof value === "function" ? planFunction(walk, place) : planObject(walk, place);
}

function revive(walk: Walk, place: Place, reference: Reference): Recipe {
  const recipe = (names: string, fields: string, ...operands: unknown[]): Recipe =>
    new Recipe(
      `(${names}) => ${RUNTIME}.revive({ kind: "${reference.kind}", ${fields} })`,
      ...operands,
    );

  switch (reference.kind) {
    case "accumulator":
      return recipe("id", "id", reference.id);
    case "broadcast":
      if (reference.destroyed) {
        throw new Refusal(
          place,
          `it is broadcast ${reference.id}, which was destroyed`,
          "Broadcast the value again, or call destroy() only after its last use.",
          { code: "ERR_BROADCAST_DESTROYED" },
        );
      }
      walk.broadcastIds.add(reference.id);
      return recipe("id", "id, destroyed: false", reference.id);
    case "lazy":
      walk.lazyMakers.add(reference.make);
      return recipe("id, make", "id, make", reference.id, reference.make);
    case "function": {
      const { fn, ...settings } = reference.definition;
      const fields = "definition: { ...JSON.parse(settings), fn }";
      return recipe("settings, fn", fields, JSON.stringify(settings), at("fn", fn));
    }
  }
}
