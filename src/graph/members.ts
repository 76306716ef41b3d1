import { types } from "node:util";
import { isObject, ownValue, sourceOf } from "./own-value.js";

/** The getters that compilers write for a CommonJS module's exports. They only read a variable. */
const EXPORT_GETTER =
  /^(\(\)=>|(function)?(get)?(\(\)|\(\)=>)\{(try\{)?return)[\w$]+(\.[\w$]+|\[[\w$]+\]|\["[\w$]+"\])*;?(\}catch\{\})?\}?$/;

export function exportedValue(owner: object, key: string): unknown {
  if (types.isModuleNamespaceObject(owner)) return ownValue(owner, key);
  const get: unknown = Reflect.get(Object.getOwnPropertyDescriptor(owner, key) ?? {}, "get");
  if (typeof get !== "function") return ownValue(owner, key);
  if (!EXPORT_GETTER.test(sourceOf(get).replace(/\s/g, ""))) return undefined;
  try {
    return get.call(owner);
  } catch {
    // The variable is not initialised yet.
    return undefined;
  }
}

/** Calls `visit` with each object or symbol that is up to `depth` keys from `root`, nearest first. */
export function visitMembers(
  root: unknown,
  depth: number,
  visit: (value: unknown, keys: readonly string[]) => void,
): void {
  const seen = new Set<unknown>();
  const queue: [unknown, string[]][] = [[root, []]];
  for (const [value, keys] of queue) {
    if (seen.has(value) || !hasIdentity(value)) continue;
    seen.add(value);
    visit(value, keys);
    if (keys.length === depth || !hasNamedMembers(value)) continue;
    for (const key of Object.getOwnPropertyNames(value)) {
      const member = exportedValue(value, key);
      if (hasIdentity(member)) queue.push([member, [...keys, key]]);
    }
  }
}

function hasIdentity(value: unknown): boolean {
  return isObject(value) || typeof value === "symbol";
}

function hasNamedMembers(value: unknown): value is object {
  if (!isObject(value) || types.isProxy(value) || ArrayBuffer.isView(value)) return false;
  return !Array.isArray(value) || value === Array.prototype;
}
