import { inspect } from "node:util";
import { Fill } from "../protocol/graph-format.js";
import { platformExpression } from "./platform.js";
import type { Place } from "./refusal.js";
import type { GraphWriter } from "./graph-writer.js";
import { at, defineProperty, Recipe } from "./recipe.js";

/** From this length up, listing an array's keys costs more than copying it. */
const LONG_ARRAY = 256;

// The only way to spot a getter that allocates nothing.
const lookupGetter = Reflect.get(Object.prototype, "__lookupGetter__") as (key: number) => unknown;

/** Copies own properties as they are, then the prototype and whether more may be added. */
export function fillProperties(
  graph: GraphWriter,
  place: Place,
  keys: readonly PropertyKey[],
  madeWith: unknown,
): void {
  const owner = place.value as object;
  for (const key of keys) {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key) as PropertyDescriptor;
    graph.run(defineProperty(owner, key, descriptor), place);
  }
  const prototype: unknown = Object.getPrototypeOf(owner);
  if (prototype !== madeWith) {
    const operand = at(ITS_PROTOTYPE, prototype);
    graph.run(new Recipe("Object.setPrototypeOf", owner, operand), place);
  }
  if (!Object.isExtensible(owner)) {
    const lock = Object.isFrozen(owner) ? "freeze" : Object.isSealed(owner) ? "seal" : undefined;
    graph.run(new Recipe(`Object.${lock ?? "preventExtensions"}`, owner), place);
  }
}

export function fillFields(graph: GraphWriter, place: Place): void {
  const owner = place.value as Record<string, unknown>;
  const keys = Reflect.ownKeys(owner);
  const isFrozen = Object.isFrozen(owner);
  let plain = 0;
  while (plain < keys.length && isPlainField(owner, keys[plain], isFrozen)) plain++;
  graph.startFill(Fill.fields, plain);
  for (let index = 0; index < plain; index++) {
    const key = keys[index] as string;
    graph.key(key);
    graph.value(owner[key], place, key);
  }
  fillProperties(graph, place, keys.slice(plain), Object.prototype);
}

export function fillElements(graph: GraphWriter, place: Place): void {
  const array = place.value as unknown[];
  let dense = 0;
  while (Object.hasOwn(array, dense) && !lookupGetter.call(array, dense)) dense++;
  graph.startFill(Fill.elements, dense);
  for (let index = 0; index < dense; index++) graph.value(array[index], place, index);
  const isDense = dense === array.length;
  const keys = isDense ? keysBeyondIndexes(array, dense) : Reflect.ownKeys(array).slice(dense);
  const otherKeys = keys.filter((key) => key !== "length" || !isDense);
  fillProperties(graph, place, otherKeys, Array.prototype);
}

export function fillEntries(graph: GraphWriter, place: Place): void {
  const map = place.value as Map<unknown, unknown>;
  graph.startFill(Fill.entries, Reflect.get(Map.prototype, "size", map));
  Map.prototype.forEach.call(map, (value, key) => {
    graph.value(key, place, A_KEY);
    graph.value(value, place, typeof key === "string" || typeof key === "number" ? key : A_VALUE);
  });
  fillProperties(graph, place, Reflect.ownKeys(map), Map.prototype);
}

export function fillMembers(graph: GraphWriter, place: Place): void {
  const set = place.value as Set<unknown>;
  graph.startFill(Fill.members, Reflect.get(Set.prototype, "size", set));
  Set.prototype.forEach.call(set, (value) => graph.value(value, place, A_VALUE));
  fillProperties(graph, place, Reflect.ownKeys(set), Set.prototype);
}

/** The own keys of a dense array or a typed array, other than its indexes. */
export function keysBeyondIndexes(list: object, length: number): PropertyKey[] {
  // util.inspect can list these alone, but it reads the tag and the class's name to do so.
  const isSafe =
    platformExpression(Object.getPrototypeOf(list)) !== undefined &&
    !Object.hasOwn(list, "constructor") &&
    !Object.hasOwn(list, Symbol.toStringTag);
  if (length >= LONG_ARRAY && isSafe) {
    const showHidden = Array.isArray(list);
    const shown = inspect(list, { maxArrayLength: 0, depth: 0, customInspect: false, showHidden });
    if (/more items(,\s*\[length\]: \d+)?\s*\]$/.test(shown)) return [];
  }
  return Reflect.ownKeys(list).slice(length);
}

export const ITS_PROTOTYPE = { label: "(its prototype)" };
const A_KEY = { label: "(a key)" };
const A_VALUE = { label: "(a value)" };

/** Whether an assignment makes the property as it is, or as it was before a freeze. */
function isPlainField(owner: object, key: PropertyKey, isFrozen: boolean): boolean {
  if (typeof key !== "string" || key === "__proto__") return false;
  const { enumerable, configurable, writable } = Object.getOwnPropertyDescriptor(owner, key) ?? {};
  return (
    enumerable === true &&
    (isFrozen ? writable === false : writable === true && configurable === true)
  );
}
