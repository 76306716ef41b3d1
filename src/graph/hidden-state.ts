import { types } from "node:util";
import { remember } from "../remember.js";
import { visitMembers } from "./members.js";
import { inspectFunction, readVariable } from "./inspect-function.js";
import { isObject, ownValue, sourceOf } from "./own-value.js";

type Test = (instance: object) => boolean;

const tests = new WeakMap<object, Test>();

/**
 * Tells whether an instance of a package's class has state that its properties do not show: private
 * members, an entry in a weak collection that the class can reach, or a place in WebAssembly memory.
 */
export function hiddenStateOf(type: object): Test {
  return remember(tests, type, (): Test => {
    if (/\.#[\w$]/.test(sourceOf(type))) return () => true;
    const collections: object[] = [];
    let hasMemory = false;
    for (const scope of inspectFunction(type).scopes) {
      for (const name of Object.keys(scope)) {
        visitMembers(readVariable(scope, name), 1, (value) => {
          if (types.isWeakMap(value) || types.isWeakSet(value)) collections.push(value);
          hasMemory ||= tagOf(value)?.startsWith("WebAssembly.") === true;
        });
      }
    }
    const holds = (collection: object, instance: object): boolean =>
      (types.isWeakMap(collection) ? WeakMap : WeakSet).prototype.has.call(collection, instance);
    return (instance) =>
      collections.some((collection) => holds(collection, instance)) ||
      (hasMemory &&
        Reflect.ownKeys(instance).some((key) => Number.isInteger(ownValue(instance, key))));
  });
}

/** The name that a built-in's prototype gives it, such as "Intl.NumberFormat". */
export function tagOf(value: unknown): string | undefined {
  if (!isObject(value) || types.isProxy(value)) return undefined;
  const tag = ownValue(Object.getPrototypeOf(value), Symbol.toStringTag);
  return typeof tag === "string" ? tag : undefined;
}
