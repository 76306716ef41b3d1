import { builtinModules } from "node:module";
import { runInNewContext } from "node:vm";
import * as sparkNode from "../functions/index.js";
import { types } from "node:util";
import { ownValue, sourceOf } from "./own-value.js";
import { visitMembers } from "./members.js";

/** Node's globals that look as if a program had assigned them: the others are not enumerable. */
const ENUMERABLE_GLOBALS = new Set(
  (
    "global atob btoa clearImmediate clearInterval clearTimeout crypto fetch localStorage " +
    "navigator performance queueMicrotask sessionStorage setImmediate setInterval setTimeout " +
    "structuredClone"
  ).split(" "),
);

/** Node's globals that are worth an alias. Reading some of the others loads a great deal. */
const NODE_GLOBALS = "Buffer TextDecoder TextEncoder URL URLSearchParams fetch structuredClone";

const expressions = new Map<unknown, string>();
const localPrototypes = new Map<unknown, object>();
const indexedModules = new Set<string>();
let modulesLoaded = 0;

/** For what JavaScript, Node or spark-node provides, an expression that gives the worker's own. */
export function platformExpression(value: unknown): string | undefined {
  return expressions.get(value);
}

/** Takes in the modules of Node's that have been loaded since the last call. */
export function refreshPlatform(): void {
  if (expressions.size === 0) indexGlobals();
  const loaded = (process as { moduleLoadList?: string[] }).moduleLoadList ?? [];
  for (const entry of loaded.slice(modulesLoaded)) {
    const name = entry.replace(/^NativeModule (internal\/(?=fs\/promises))?/, "");
    if (builtinModules.includes(name) && !name.startsWith("_")) indexModule(name);
  }
  modulesLoaded = loaded.length;
}

/** Whether `var` or `function` has declared this at Node's prompt. Only those cannot be deleted. */
export function isPromptVariable(name: string): boolean {
  const { configurable, writable } = Object.getOwnPropertyDescriptor(globalThis, name) ?? {};
  return isProgramsGlobal(name) && configurable === false && writable === true;
}

/** Whether the program has put this on `globalThis`, where a worker would not find it. */
export function isProgramsGlobal(name: string): boolean {
  const isEnumerable = Object.prototype.propertyIsEnumerable.call(globalThis, name);
  return isEnumerable && !ENUMERABLE_GLOBALS.has(name);
}

/** This realm's counterpart of a prototype, which may be another realm's. */
export function localPrototype(prototype: object): object {
  return localPrototypes.get(prototype) ?? prototype;
}

/** Takes in the built-ins of the realm that a value was made in. jest gives each test file its own. */
export function adoptRealmOf(value: object): void {
  let last = value;
  while (!types.isProxy(last) && Object.getPrototypeOf(last))
    last = Object.getPrototypeOf(last) as object;
  const type = expressions.has(last) ? undefined : ownValue(last, "constructor");
  if (
    typeof type !== "function" ||
    !/^function Object\(\) \{ \[native code\] \}$/.test(sourceOf(type))
  )
    return;
  const realm = (type.constructor as FunctionConstructor)("return globalThis") as () => object;
  indexRealm(realm());
}

function indexRealm(realm: object): void {
  index("globalThis", realm, 0);
  const standard = runInNewContext("Object.getOwnPropertyNames(globalThis)") as string[];
  for (const name of standard.filter((it) => it !== "globalThis")) {
    const [own, local] = [ownValue(realm, name), ownValue(globalThis, name)];
    index(name, own, 2);
    const prototype = ownValue(local, "prototype");
    if (prototype) localPrototypes.set(ownValue(own, "prototype"), prototype);
  }
  const typedArray: unknown = Object.getPrototypeOf(ownValue(realm, "Int8Array") ?? Int8Array);
  index("Object.getPrototypeOf(Int8Array)", typedArray, 2);
}

function indexGlobals(): void {
  indexRealm(globalThis);
  for (const name of NODE_GLOBALS.split(" ")) index(name, Reflect.get(globalThis, name), 2);
  index('require("spark-node")', { ...sparkNode }, 2);
  for (const name of ["process", "timers"]) indexModule(name);
}

function indexModule(name: string): void {
  if (indexedModules.has(name)) return;
  indexedModules.add(name);
  index(`require("node:${name}")`, process.getBuiltinModule(name), name === "process" ? 1 : 2);
}

function index(expression: string, root: unknown, depth: number): void {
  visitMembers(root, depth, (value, keys) => {
    // Data such as process.argv is the driver's own, and is copied.
    const isData = Array.isArray(value) && value !== Array.prototype;
    if (isData || expressions.has(value) || keys.some((key) => key.startsWith("_"))) return;
    expressions.set(value, expression + keys.map((key) => `[${JSON.stringify(key)}]`).join(""));
  });
}
