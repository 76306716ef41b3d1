import type { Debugger, Runtime } from "node:inspector";
import { setFlagsFromString } from "node:v8";
import { Inspector } from "./inspector.js";

/** A copy of the variables that one scope keeps for its closures. */
export type Scope = Readonly<Record<string, unknown>>;

/** What V8 knows of a function and the language does not tell. */
export interface FunctionInternals {
  /** Missing for a native or a bound function. */
  readonly location: Debugger.Location | undefined;
  /** Innermost first, without the global object. */
  readonly scopes: readonly Scope[];
  readonly bound: { target: object; receiver: unknown; operands: unknown[] } | undefined;
  /** A class's static private fields. */
  readonly privateFields: ReadonlyMap<string, unknown>;
}

interface Properties {
  internalProperties?: Runtime.InternalPropertyDescriptor[];
  privateProperties?: Runtime.InternalPropertyDescriptor[];
}

/** Stands for a `let`, `const` or class whose declaration has not run yet. */
export const UNINITIALISED = Symbol("uninitialised");

let seesUninitialised = false;

export function inspectFunction(fn: object): FunctionInternals {
  if (!seesUninitialised) revealUninitialised();
  return Inspector.use((inspector) => {
    const { internalProperties = [], privateProperties = [] } = inspector.post<Properties>(
      "Runtime.getProperties",
      { objectId: inspector.idOf(fn), ownProperties: true },
    );
    const slots = new Map(internalProperties.map(({ name, value }) => [name, value]));
    const live = <Value>(name: string): Value => inspector.valueOf(slots.get(name)) as Value;
    // Asking for a scope's properties would copy its strings as JSON, so take it as a live object.
    const scopes = live<ArrayLike<{ object: Scope }> | undefined>("[[Scopes]]") ?? [];
    return {
      location: slots.get("[[FunctionLocation]]")?.value as Debugger.Location | undefined,
      scopes: Array.from(scopes, ({ object }) => object).slice(0, -1),
      bound: slots.has("[[TargetFunction]]")
        ? {
            target: live("[[TargetFunction]]"),
            receiver: live("[[BoundThis]]"),
            operands: Array.from(live<unknown[]>("[[BoundArgs]]")),
          }
        : undefined,
      privateFields: new Map(
        privateProperties.map(({ name, value }) => [name, inspector.valueOf(value)]),
      ),
    };
  });
}

export function scopeOf(scopes: readonly Scope[], name: string): Scope | undefined {
  return scopes.find((scope) => Object.hasOwn(scope, name));
}

export function readVariable(scope: Scope, name: string): unknown {
  try {
    return scope[name];
  } catch {
    return UNINITIALISED;
  }
}

/** Node 20 shows an uninitialised variable as undefined, unless a flag tells it otherwise. */
function revealUninitialised(): void {
  seesUninitialised = true;
  const [scope] = inspectFunction(() => notYet).scopes;
  const isShown = Object.keys(scope).some((name) => readVariable(scope, name) === UNINITIALISED);
  const notYet = isShown;
  if (!isShown) setFlagsFromString("--experimental-value-unavailable");
}
