import { types } from "node:util";
import { inspectFunction, readVariable } from "../../graph/inspect-function.js";
import { isObject, ownValue } from "../../graph/own-value.js";

/** A search that fails ends the task, so it need only end within seconds. */
const MAX_SEARCHED = 50_000;
/** A longer array is data, and no place for a class. */
const MAX_ARRAY_LENGTH = 1000;

/**
 * Names a class, function or symbol by the way to it from an aggregator, through properties and the
 * variables of closures. Every worker runs the same code, so there the name leads to its own copy.
 */
export class KnownValues {
  readonly #ways = new Map<unknown, readonly string[]>();
  /** The order of the search, nearest first. It goes on from here when more is needed. */
  readonly #unsearched = this.#ways.entries();
  readonly #found = new Map<string, unknown>();

  constructor(private readonly root: unknown) {
    this.#ways.set(root, []);
  }

  /** Undefined for what the aggregator cannot reach. */
  nameOf(value: unknown): string | undefined {
    while (!this.#ways.has(value) && this.#ways.size < MAX_SEARCHED) {
      const next = this.#unsearched.next();
      if (next.done) break;
      const [owner, way] = next.value;
      for (const [step, part] of partsOf(owner)) {
        const hasIdentity = isObject(part) || typeof part === "symbol";
        if (hasIdentity && !this.#ways.has(part)) this.#ways.set(part, [...way, step]);
      }
    }
    const way = this.#ways.get(value);
    return way && JSON.stringify([describe(value), ...way]);
  }

  /** Undefined if the way leads elsewhere here, as through a variable that has been assigned. */
  valueOf(name: string): unknown {
    if (this.#found.get(name) === undefined) {
      const [description, ...way] = JSON.parse(name) as string[];
      const value = way.reduce((owner, step) => new Map(partsOf(owner)).get(step), this.root);
      this.#found.set(name, describe(value) === description ? value : undefined);
    }
    return this.#found.get(name);
  }
}

/** No getter runs. A module's getters hold its exports in their closures. */
function* partsOf(owner: unknown): Generator<[step: string, part: unknown]> {
  if (!isObject(owner) || types.isProxy(owner) || ArrayBuffer.isView(owner)) return;
  if (Array.isArray(owner) && owner.length > MAX_ARRAY_LENGTH) return;
  for (const key of Object.getOwnPropertyNames(owner)) {
    const isExport = types.isModuleNamespaceObject(owner);
    const descriptor = isExport ? undefined : Object.getOwnPropertyDescriptor(owner, key);
    yield [`.${key}`, ownValue(descriptor, "get") ?? ownValue(owner, key)];
  }
  if (typeof owner === "function") {
    for (const [depth, scope] of inspectFunction(owner).scopes.entries()) {
      for (const name of Object.keys(scope)) yield [`${depth} ${name}`, readVariable(scope, name)];
    }
  }
  yield ["prototype", Object.getPrototypeOf(owner)];
}

function describe(value: unknown): string {
  if (typeof value === "symbol") return value.toString();
  const name = ownValue(
    typeof value === "function" ? value : ownValue(value, "constructor"),
    "name",
  );
  return `${typeof value} ${typeof name === "string" ? name : ""}`;
}
