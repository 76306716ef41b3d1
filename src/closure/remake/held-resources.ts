import { types } from "node:util";
import { referenceOf } from "../../functions/reference.js";
import { remember } from "../../remember.js";
import { platformExpression } from "../../graph/platform.js";
import { isObject, ownValue } from "../../graph/own-value.js";
import { locateFunction } from "../source/locate-function.js";

/** Who made an object's class, and the names of the classes above it that JavaScript or Node has. */
interface Ancestry {
  /** Whether the nearest class that is not the user's is a package's. */
  readonly isPackages: boolean;
  readonly builtIns: readonly string[];
}

/** Built-ins that are made anew without touching anything outside the process. */
const HARMLESS =
  /^(Array|Map|Set|Date|RegExp|Error|TypedArray|ArrayBuffer|DataView|URL|URLSearchParams|Text(En|De)coder|Weak(Map|Set)|KeyObject|Agent|BlockList|Headers|Number|String|Boolean|Function|(Intl|WebAssembly)\..*)$/;
const PLAIN = /^(Object|EventEmitter)$/;
const CONNECTION = /^(Socket|IncomingMessage|ClientRequest|_?Response)$/;
const MOST_OBJECTS = 50_000;

const ancestries = new WeakMap<object, Ancestry>();

/**
 * Names the first of Node's own resources in a value, which making it again would open again.
 * A package may hold sockets, timers and promises, unless the value is an awaited call's result.
 */
export function findResource(root: unknown, wasAwaited: boolean): string | undefined {
  const seen = new Set<unknown>();
  const queue: [value: unknown, isInPackage: boolean][] = [[root, false]];
  for (const [value, wasInPackage] of queue) {
    if (!isObject(value) || types.isProxy(value) || seen.has(value) || ArrayBuffer.isView(value))
      continue;
    if (seen.add(value).size > MOST_OBJECTS) break;
    if (platformExpression(value) !== undefined || referenceOf(value)) continue;
    const { isPackages, builtIns } = ancestryOf(Object.getPrototypeOf(value) as object | null);
    const isInPackage = wasInPackage || isPackages || typeof value === "function";
    const [nearest = "Object"] = builtIns;
    const isHarmless = PLAIN.test(nearest) || builtIns.some((name) => HARMLESS.test(name));
    const isRefused =
      (!isInPackage && !isHarmless) ||
      builtIns.includes("Server") ||
      (nearest === "WriteStream" && /^w/.test(String(ownValue(value, "flags")))) ||
      (wasAwaited && builtIns.some((name) => CONNECTION.test(name)));
    if (isRefused) return nearest;
    for (const member of membersOf(value)) if (isObject(member)) queue.push([member, isInPackage]);
  }
  return undefined;
}

export function isPackagesInstance(value: unknown): boolean {
  return (
    isObject(value) &&
    !types.isProxy(value) &&
    ancestryOf(Object.getPrototypeOf(value) as object | null).isPackages
  );
}

function membersOf(value: object): unknown[] {
  const members = Reflect.ownKeys(value).map((key) => ownValue(value, key));
  if (types.isMap(value)) Map.prototype.forEach.call(value, (member) => members.push(member));
  if (types.isSet(value)) Set.prototype.forEach.call(value, (member) => members.push(member));
  return members;
}

export function ancestryOf(prototype: object | null): Ancestry {
  if (prototype === null || types.isProxy(prototype)) return { isPackages: false, builtIns: [] };
  return remember(ancestries, prototype, () => {
    const above = ancestryOf(Object.getPrototypeOf(prototype) as object | null);
    const [type, tag] = [
      ownValue(prototype, "constructor"),
      ownValue(prototype, Symbol.toStringTag),
    ];
    const builtIn = (name: unknown): Ancestry => ({
      isPackages: false,
      builtIns: [String(name), ...above.builtIns],
    });
    // Generators and iterators have no class.
    if (typeof type !== "function" || types.isProxy(type))
      return tag && Object.hasOwn(prototype, "next") ? builtIn(tag) : above;
    const owner =
      platformExpression(type) === undefined ? locateFunction(type).script?.owner : "node";
    if (owner === "user") return above;
    // A class with no script is an addon's.
    if (owner === "package" || (owner === undefined && tag === undefined))
      return { ...above, isPackages: true };
    return builtIn(typeof tag === "string" && tag.includes(".") ? tag : ownValue(type, "name"));
  });
}
