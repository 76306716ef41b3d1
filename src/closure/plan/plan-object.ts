import { types } from "node:util";
import { Tag } from "../../protocol/graph-format.js";
import { hiddenStateOf } from "../../graph/hidden-state.js";
import type { Lineage, Walk } from "./walk.js";
import { fillFields, fillProperties } from "../../graph/fill-object.js";
import type { Plan } from "../../graph/graph-writer.js";
import { at, member } from "../../graph/recipe.js";
import { adoptRealmOf, localPrototype, platformExpression } from "../../graph/platform.js";
import { isObject, ownValue } from "../../graph/own-value.js";
import { Refusal, type Place } from "../../graph/refusal.js";
import { remember } from "../../remember.js";
import { locateFunction } from "../source/locate-function.js";
import { instanceName, planBuiltIn } from "../../graph/plan-built-in.js";

/** How deep the fields of a package's instance may go: enough for a decimal or a date. */
const PLAIN_DEPTH = 3;

export function planObject(walk: Walk, place: Place): Plan {
  const value = place.value as object;
  const owner = classOfPrototype(value);
  if (owner) {
    return {
      make: member(at("constructor", owner), "prototype"),
      fill: (graph) => fillProperties(graph, place, Reflect.ownKeys(value), Object.prototype),
    };
  }

  const prototype = Object.getPrototypeOf(value) as object | null;
  const { base, packageClass, problem, hidesState } =
    walk.prototypes.get(prototype) ?? lineageOf(walk, prototype);
  if (problem !== undefined) throw new Refusal(place, problem);
  if (
    packageClass !== undefined &&
    (hidesState?.(value) || !holdsPlainData(walk, value, PLAIN_DEPTH))
  ) {
    throw new Refusal(place, `it is ${packageClass}, whose state cannot be copied`);
  }
  if (base === null || base === Object.prototype) {
    return {
      make: walk.moduleObjects.partOf(value) ?? Tag.object,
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

function lineageOf(walk: Walk, prototype: object | null): Lineage {
  return remember(walk.prototypes, prototype, (): Lineage => {
    if (prototype === null) return { base: null };
    adoptRealmOf(prototype);
    if (platformExpression(prototype) !== undefined) return { base: localPrototype(prototype) };
    if (types.isProxy(prototype)) return { base: null, problem: "its prototype is a Proxy" };
    const inherited = lineageOf(walk, Object.getPrototypeOf(prototype) as object | null);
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
    walk.imports.origins.addScript(script, scopes);
    const packageClass = `${name} from a package`;
    if (walk.isNamed(prototype)) {
      const hides = hiddenStateOf(owner);
      return {
        ...inherited,
        packageClass,
        hidesState: (it) => hides(it) || inherited.hidesState?.(it) === true,
      };
    }
    return { ...inherited, problem: `it is ${packageClass}, whose state cannot be copied` };
  });
}

/** Whether a package's instance holds nothing whose identity the package could depend on. */
function holdsPlainData(walk: Walk, owner: object, depth: number): boolean {
  return Reflect.ownKeys(owner).every((key) => {
    const descriptor = Object.getOwnPropertyDescriptor(owner, key) as PropertyDescriptor;
    const value: unknown = descriptor.value;
    if (typeof key === "symbol" || !("value" in descriptor)) return false;
    if (walk.isNamed(value)) return true;
    if (!isObject(value)) return typeof value !== "symbol";
    if (typeof value === "function" || types.isProxy(value) || depth === 0) return false;
    return holdsPlainData(walk, value, depth - 1);
  });
}
