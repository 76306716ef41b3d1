import { types } from "node:util";
import { fillFields, ITS_PROTOTYPE } from "../../graph/fill-object.js";
import type { Plan } from "../../graph/graph-writer.js";
import { hiddenStateOf } from "../../graph/hidden-state.js";
import { ownValue } from "../../graph/own-value.js";
import { instanceName, planBuiltIn } from "../../graph/plan-built-in.js";
import { platformExpression, refreshPlatform } from "../../graph/platform.js";
import { Recipe } from "../../graph/recipe.js";
import { Refusal, type Place } from "../../graph/refusal.js";
import { Tag } from "../../protocol/graph-format.js";
import type { KnownValues } from "./known-values.js";

/** The name, in a state's code, of the function that finds one of the `KnownValues`. */
export const FIND_KNOWN = "known";

const OBJECT: Plan = { make: Tag.object, fill: fillFields };

/** The prototypes of Node's modules are indexed as those are loaded, so each new one is a reason. */
const prototypesMet = new WeakSet<object>();

/** How a part of a state gets to another worker: data as a closure's does, and code by its name. */
export function planState(known: KnownValues, place: Place): Plan {
  const value = place.value as object | symbol;
  if (types.isProxy(value)) throw new Refusal(place, "it is a Proxy");
  if (typeof value !== "object" || place.step === ITS_PROTOTYPE) return planCode(known, place);
  let base = Object.getPrototypeOf(value) as object | null;
  for (; base && base !== Object.prototype && !isPlatforms(base); base = parentOf(base)) {
    const type = ownValue(base, "constructor");
    if (typeof type === "function" && hiddenStateOf(type)(value)) {
      throw new Refusal(
        place,
        `it is ${instanceName(base)}, whose private members cannot be copied`,
      );
    }
    // Generators and iterators have native methods, and no class.
    if (Object.hasOwn(base, Symbol.toStringTag) && Object.hasOwn(base, "next")) break;
  }
  if (base === null || base === Object.prototype) return OBJECT;
  const plan = planBuiltIn(place, base);
  if (plan) return plan;
  throw new Refusal(place, `it is ${instanceName(base)}, whose state cannot be copied`);
}

function planCode(known: KnownValues, place: Place): Plan {
  const { value } = place;
  if (typeof value === "symbol" && Symbol.keyFor(value) !== undefined) {
    return { make: new Recipe("Symbol.for", value.description) };
  }
  refreshPlatform();
  const expression = platformExpression(value);
  if (expression !== undefined) return { make: new Recipe(`() => ${expression}`) };
  const name = known.nameOf(value);
  if (name !== undefined) return { make: new Recipe(FIND_KNOWN, name) };
  const what = typeof value === "object" ? "class" : typeof value;
  throw new Refusal(place, `it is a ${what} that was made while the aggregate ran`);
}

function isPlatforms(prototype: object): boolean {
  if (!prototypesMet.has(prototype)) refreshPlatform();
  prototypesMet.add(prototype);
  return platformExpression(prototype) !== undefined;
}

function parentOf(prototype: object): object | null {
  return Object.getPrototypeOf(prototype) as object | null;
}
