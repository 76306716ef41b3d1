import { types } from "node:util";

// Under jest a driver's values are of another realm, which `instanceof` does not know. It is quicker.

export function isDate(value: unknown): value is Date {
  return value instanceof Date || types.isDate(value);
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return value instanceof Map || (!(value instanceof Object) && types.isMap(value));
}

/** An array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return true;
  return (
    Object.getPrototypeOf(prototype) === null && Object.hasOwn(prototype as object, "isPrototypeOf")
  );
}

/** A plain object or an instance of the user's class, but no array, Map, Date, promise or the like. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}
