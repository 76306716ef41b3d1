import { types } from "node:util";
import { isObject, ownValue, sourceOf } from "../../graph/own-value.js";
import { hiddenStateOf } from "../../graph/hidden-state.js";
import { ancestryOf, isPackagesInstance } from "./held-resources.js";

type Leaf = [keys: string[], value: unknown];

const DEEPEST = 5;
const MOST_LEAVES = 200;

/**
 * The numbers, text and dates in a package's instance that is nothing but data, such as a date-time.
 * It is made again only for its classes' sake, so a worker's copy is given these. Of any other
 * instance, such as a moment, only its own dates are safe to give.
 */
export function plainLeaves(root: unknown): Leaf[] {
  const leaves: Leaf[] = [];
  const visit = (value: unknown, keys: string[]): boolean => {
    if (typeof value === "function" || typeof value === "symbol") return false;
    if (!isObject(value) || types.isDate(value)) {
      if (value != null && typeof value !== "boolean") leaves.push([keys, value]);
      return leaves.length <= MOST_LEAVES;
    }
    if (types.isProxy(value) || keys.length === DEEPEST || !showsAllItsState(value)) return false;
    return Reflect.ownKeys(value).every((key) => {
      if (Array.isArray(value) && key === "length") return true;
      const descriptor = Object.getOwnPropertyDescriptor(value, key) as PropertyDescriptor;
      return (
        typeof key === "string" && "value" in descriptor && visit(descriptor.value, [...keys, key])
      );
    });
  };
  if (!isPackagesInstance(root)) return [];
  if (visit(root, [])) return leaves;
  const own = Object.keys(root as object).map((key): Leaf => [[key], ownValue(root, key)]);
  return own.filter(([, value]) => types.isDate(value));
}

function showsAllItsState(value: object): boolean {
  const nearest = Object.getPrototypeOf(value) as object | null;
  if (!/^(Object|Array)$/.test(ancestryOf(nearest).builtIns[0] ?? "Object")) return false;
  for (
    let prototype = nearest;
    prototype && ancestryOf(prototype).isPackages;
    prototype = Object.getPrototypeOf(prototype) as object | null
  ) {
    const type = ownValue(prototype, "constructor");
    if (
      typeof type === "function" &&
      (sourceOf(type).includes("[native code]") || hiddenStateOf(type)(value))
    )
      return false;
  }
  return true;
}
