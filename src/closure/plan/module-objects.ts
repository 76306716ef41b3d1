import { types } from "node:util";
import type { GraphWriter } from "../../graph/graph-writer.js";
import { defineProperty, Recipe } from "../../graph/recipe.js";
import { inspectFunction, scopeOf } from "../../graph/inspect-function.js";
import { isObject, sourceOf } from "../../graph/own-value.js";
import type { Place } from "../../graph/refusal.js";
import { remember } from "../../remember.js";
import type { FreeVariable } from "../source/free-variables.js";
import { initialiserOf, viteImportOf } from "../../modules/syntax/syntax.js";
import { specifierOf } from "../../modules/syntax/module-bindings.js";

/** The getter by which compilers pass on another module's export: `() => from[key]`. */
const FORWARDING_GETTER = /^(?:\(\)=>|function\(\)\{return)([\w$]+)\[([\w$]+)\];?\}?$/;

/**
 * `import * as helpers`, and what compilers make of every import and export for CommonJS, put all
 * of a module's exports in one variable. A function that only names some of them takes only those.
 */
export class ModuleObjects {
  readonly #parts = new Map<object, { copy: Recipe; keys: Set<string> }>();

  constructor(private readonly walk: { graph: GraphWriter; isNamed(value: unknown): boolean }) {}

  /** What the variable should hold on the worker. */
  narrow(variable: FreeVariable, held: Place): unknown {
    const { value } = held;
    const keys = variable.members.filter((key) => key !== undefined);
    const isNarrow = keys.length === variable.members.length && isModuleVariable(variable, value);
    return isNarrow ? this.#withOnly(keys, value, held) : value;
  }

  /** If the whole object turns out to be needed, its copy is the part that was already made. */
  partOf(value: object): Recipe | undefined {
    const part = this.#parts.get(value);
    return part && new Recipe("(part) => part", part.copy);
  }

  #withOnly(keys: readonly string[], module: object, held: Place): unknown {
    const { graph } = this.walk;
    if (this.walk.isNamed(module) || graph.has(module)) return module;
    if (keys.some((key) => !Object.hasOwn(module, key) && key in module)) return module;

    const part = remember(this.#parts, module, () => ({
      copy: new Recipe("() => ({})"),
      keys: new Set<string>(),
    }));
    for (const key of keys) {
      const descriptor = !part.keys.has(key) && Object.getOwnPropertyDescriptor(module, key);
      if (!descriptor) continue;
      part.keys.add(key);
      const get = this.#forwarding(Reflect.get(descriptor, "get"), held);
      // Configurable, so that a copy of the whole can define it again.
      const copied = { ...descriptor, ...(get && { get }), configurable: true };
      graph.run(defineProperty(part.copy, key, copied as PropertyDescriptor), held);
    }
    return part.copy;
  }

  #forwarding(getter: unknown, held: Place): Recipe | undefined {
    if (typeof getter !== "function") return undefined;
    const names = FORWARDING_GETTER.exec(sourceOf(getter).replace(/\s/g, ""))?.slice(1);
    if (!names) return undefined;
    const { scopes } = inspectFunction(getter);
    const [source, key] = names.map((name) => scopeOf(scopes, name)?.[name]);
    if (typeof key !== "string" || !isPlainHolder(source)) return undefined;
    return new Recipe("(from, key) => () => from[key]", this.#withOnly([key], source, held), key);
  }
}

function isPlainHolder(value: unknown): value is object {
  return isObject(value) && typeof value !== "function" && !types.isProxy(value);
}

function isModuleVariable({ name, declared }: FreeVariable, value: unknown): value is object {
  if (!isPlainHolder(value)) return false;
  if (types.isModuleNamespaceObject(value) || Object.hasOwn(value, "__esModule")) return true;
  if (declared && viteImportOf(initialiserOf(declared)) !== undefined) return true;
  if (!declared) return name === "module" || name === "exports";
  // What an interop helper makes of `require(...)`.
  const isRequired = declared.defs[0]?.type === "Variable" && specifierOf(declared) !== undefined;
  return isRequired && Object.hasOwn(value, "default");
}
