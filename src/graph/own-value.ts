import { types } from "node:util";

export function isObject(value: unknown): value is object {
  return typeof value === "function" || (typeof value === "object" && value !== null);
}

/** Reads an own data property, so that no getter or proxy trap of the user's runs. */
export function ownValue(owner: unknown, key: PropertyKey): unknown {
  if (!isObject(owner) || types.isProxy(owner)) return undefined;
  try {
    return Object.getOwnPropertyDescriptor(owner, key)?.value;
  } catch {
    // A module's variable that is not initialised yet.
    return undefined;
  }
}

export function sourceOf(fn: object): string {
  return Function.prototype.toString.call(fn);
}
