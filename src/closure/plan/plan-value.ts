import { types } from "node:util";
import { referenceOf, type Reference } from "../../functions/reference.js";
import type { Capture } from "../capture.js";
import type { Plan } from "../graph/graph-writer.js";
import { at, Recipe } from "../graph/recipe.js";
import { Refusal, type Place } from "../refusal.js";
import { planFunction } from "./plan-function.js";
import { planObject } from "./plan-object.js";

/** The name, in a bundle's code, of the module "spark-node/revive". */
export const RUNTIME = "__sparkNodeRuntime";

/** How to copy an object, a function or a symbol. */
export function planValue(capture: Capture, place: Place): Plan {
  const value = place.value as object | symbol;
  if (typeof value === "symbol") {
    const maker = Symbol.keyFor(value) === undefined ? "Symbol" : "Symbol.for";
    return { make: new Recipe(maker, value.description) };
  }
  if (types.isProxy(value)) throw new Refusal(place, "it is a Proxy");
  const reference = referenceOf(value);
  if (reference) return { make: revive(capture, place, reference) };
  return typeof value === "function" ? planFunction(capture, place) : planObject(capture, place);
}

function revive(capture: Capture, place: Place, reference: Reference): Recipe {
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
      capture.broadcastIds.add(reference.id);
      return recipe("id", "id, destroyed: false", reference.id);
    case "lazy":
      capture.lazyMakers.add(reference.make);
      return recipe("id, make", "id, make", reference.id, reference.make);
    case "function": {
      const { fn, ...settings } = reference.definition;
      const fields = "definition: { ...JSON.parse(settings), fn }";
      return recipe("settings, fn", fields, JSON.stringify(settings), at("fn", fn));
    }
  }
}
