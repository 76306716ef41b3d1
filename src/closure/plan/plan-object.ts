import { types } from "node:util";
import { Tag } from "../../protocol/graph-format.js";
import type { Capture } from "../capture.js";
import { fillFields, fillProperties } from "../graph/fill-object.js";
import type { Plan } from "../graph/graph-writer.js";
import { at, member } from "../graph/recipe.js";
import { platformExpression } from "../imports/platform.js";
import { executedSource } from "../inspect/scripts.js";
import { isObject, ownValue } from "../own-value.js";
import { Refusal, type Place } from "../refusal.js";
import { remember } from "../remember.js";
import { locateFunction } from "../source/locate-function.js";
import { planBuiltIn } from "./plan-built-in.js";

/** What a chain of prototypes tells of its instances. */
interface Lineage {
  /** The nearest prototype that the platform provides, or null. */
  readonly base: object | null;
  /** The nearest class that is a package's. */
  readonly packageClass?: string;
  readonly problem?: string;
}

export type Prototypes = Map<object | null, Lineage>;

/** How deep the fields of a package's instance may go: enough for a decimal or a date. */
const PLAIN_DEPTH = 3;

export function planObject(capture: Capture, place: Place): Plan {
  const value = place.value as object;
  const owner = classOfPrototype(value);
  if (owner) {
    return {
      make: member(at("constructor", owner), "prototype"),
      fill: (graph) => fillProperties(graph, place, Reflect.ownKeys(value), Object.prototype),
    };
  }

  const prototype = Object.getPrototypeOf(value) as object | null;
  const { base, packageClass, problem } =
    capture.prototypes.get(prototype) ?? lineageOf(capture, prototype);
  if (problem !== undefined) throw new Refusal(place, problem);
  if (packageClass !== undefined && !holdsPlainData(capture, value, PLAIN_DEPTH)) {
    throw new Refusal(place, `it is ${packageClass}, whose state cannot be copied`);
  }
  if (base === null || base === Object.prototype) {
    return {
      make: capture.moduleObjects.partOf(value) ?? Tag.object,
      fill: fillFields,
    };
  }
  const plan = planBuiltIn(place, base);
  if (plan) return plan;
  throw new Refusal(place, `it is ${instanceName(base)}, whose state cannot be copied`);
}

function classOfPrototype(value: unknown): object | undefined {
  if (!isObject(value) || !Object.hasOwn(value, "constructor")) return undefined;
  const owner = ownValue(value, "constructor");
  return typeof owner === "function" && ownValue(owner, "prototype") === value ? owner : undefined;
}

function lineageOf(capture: Capture, prototype: object | null): Lineage {
  return remember(capture.prototypes, prototype, (): Lineage => {
    if (prototype === null || platformExpression(prototype) !== undefined)
      return { base: prototype };
    if (types.isProxy(prototype)) return { base: null, problem: "its prototype is a Proxy" };
    const inherited = lineageOf(capture, Object.getPrototypeOf(prototype) as object | null);
    const owner = ownValue(prototype, "constructor");
    if (typeof owner !== "function" || types.isProxy(owner)) {
      // Generators and iterators have native methods, and no class.
      const isIterator =
        Object.hasOwn(prototype, Symbol.toStringTag) && Object.hasOwn(prototype, "next");
      return isIterator ? { base: prototype } : inherited;
    }

    const { script, scopes, site } = locateFunction(owner);
    if (!script || script.owner === "node") {
      return platformExpression(owner) === undefined ? { base: prototype } : inherited;
    }
    const name = instanceName(prototype);
    if (site) {
      const problem = `it is ${name}, whose private members cannot be copied`;
      return site.shape?.hasPrivateInstanceState ? { ...inherited, problem } : inherited;
    }
    if (script.owner === "spark-node") {
      return { ...inherited, problem: `it is ${name}, which only the job's driver can use` };
    }
    capture.imports.origins.addScript(script, scopes);
    const packageClass = `${name} from a package`;
    if (capture.isNamed(prototype) && !mayHideState(executedSource(script))) {
      return { ...inherited, packageClass };
    }
    return { ...inherited, problem: `it is ${packageClass}, whose state cannot be copied` };
  });
}

/** Private fields, and the weak collections that compilers turn them into. */
function mayHideState(source: string): boolean {
  return /\bWeak(Map|Set)\b|\bthis\.#/.test(source);
}

/** Whether a package's instance holds nothing whose identity the package could depend on. */
function holdsPlainData(capture: Capture, owner: object, depth: number): boolean {
  return Reflect.ownKeys(owner).every((key) => {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key) as PropertyDescriptor;
    const value: unknown = descriptor.value;
    if (typeof key === "symbol" || !("value" in descriptor)) return false;
    if (capture.isNamed(value)) return true;
    if (!isObject(value)) return typeof value !== "symbol";
    if (typeof value === "function" || types.isProxy(value) || depth === 0) return false;
    return holdsPlainData(capture, value, depth - 1);
  });
}

function instanceName(prototype: object): string {
  const name =
    ownValue(ownValue(prototype, "constructor"), "name") ?? ownValue(prototype, Symbol.toStringTag);
  return typeof name === "string" && name !== ""
    ? `an instance of ${name}`
    : "an instance of a class";
}
