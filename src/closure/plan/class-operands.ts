import type { AnyNode } from "acorn";
import type { Walk } from "./walk.js";
import { at, Recipe } from "../../graph/recipe.js";
import { ownValue, sourceOf } from "../../graph/own-value.js";
import { Refusal, type Place } from "../../graph/refusal.js";
import { lineOf } from "../../modules/syntax/original-position.js";
import type { Site } from "../source/site.js";
import { isClass, keyOf } from "../../modules/syntax/syntax.js";

const SLOTS = { method: "value", get: "get", set: "set" } as const;

/**
 * What the maker of a class takes: nothing for a function. Also notes the live methods that the
 * class's text declares, so that they keep their `super` and their private names.
 */
export function classOperands(walk: Walk, place: Place, site: Site): unknown[] {
  const { node, shape, parsed } = site;
  if (!shape || !isClass(node)) return [];
  if (shape.computedField) {
    const problem = `it has a field with a computed name (${lineOf(parsed, shape.computedField.start)})`;
    throw new Refusal(place, problem, "Assign that field in the constructor.");
  }

  const type = place.value as object;
  const keys = new Map<AnyNode, PropertyKey>();
  const taken = new Set<unknown>();
  for (const member of node.body.body) {
    if (member.type !== "MethodDefinition" || member.kind === "constructor") continue;
    const owner = (member.static ? type : ownValue(type, "prototype")) as object;
    const slot = SLOTS[member.kind];
    const text = parsed.textOf(member);
    const fixedKey = keyOf(member);
    for (const key of fixedKey !== undefined
      ? [fixedKey]
      : member.computed
        ? Reflect.ownKeys(owner)
        : []) {
      const method: unknown = Reflect.get(Object.getOwnPropertyDescriptor(owner, key) ?? {}, slot);
      if (typeof method !== "function" || taken.has(method) || !text.endsWith(sourceOf(method)))
        continue;
      taken.add(method);
      keys.set(member, key);
      const holder = member.static ? "type" : "type.prototype";
      const maker = `(type, key) => Object.getOwnPropertyDescriptor(${holder}, key).${slot}`;
      walk.methods.set(method, new Recipe(maker, type, key));
      break;
    }
  }

  const superclass = at({ label: "(its superclass)" }, Object.getPrototypeOf(type));
  // A method that has since been replaced is declared under a key that nothing uses.
  const computedKeys = shape.computedMethods.map((member) => keys.get(member) ?? Symbol());
  return shape.isDerived ? [superclass, ...computedKeys] : computedKeys;
}
