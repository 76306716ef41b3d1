import { builtinModules } from "node:module";
import { runInNewContext } from "node:vm";
import * as sparkNode from "../../functions/index.js";
import { ownValue } from "../own-value.js";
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

/** Whether the program has put this on `globalThis`, where a worker would not find it. */
export function isProgramsGlobal(name: string): boolean {
  const isEnumerable = Object.prototype.propertyIsEnumerable.call(globalThis, name);
  return isEnumerable && !ENUMERABLE_GLOBALS.has(name);
}

function indexGlobals(): void {
  index("globalThis", globalThis, 0);
  const standard = runInNewContext("Object.getOwnPropertyNames(globalThis)") as string[];
  for (const name of standard)
    index(name, ownValue(globalThis, name), name === "globalThis" ? 0 : 2);
  for (const name of NODE_GLOBALS.split(" ")) index(name, Reflect.get(globalThis, name), 2);
  index("Object.getPrototypeOf(Int8Array)", Object.getPrototypeOf(Int8Array), 2);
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
