import { types } from "node:util";
import type { Capture } from "../capture.js";
import { defineProperty, Recipe } from "../graph/recipe.js";
import { isObject } from "../own-value.js";
import type { Place } from "../refusal.js";
import { remember } from "../remember.js";
import type { FreeVariable } from "../source/free-variables.js";
import { specifierOf } from "../source/module-bindings.js";

/**
 * `import * as helpers`, and what compilers make of every import and export for CommonJS, put all
 * of a module's exports in one variable. A function that only names some of them takes only those.
 */
export class ModuleObjects {
  readonly #parts = new Map<object, { copy: Recipe; keys: Set<string> }>();

  /** What the variable should hold on the worker. */
  narrow(capture: Capture, variable: FreeVariable, held: Place): unknown {
    const { value } = held;
    const keys = variable.members.filter((key) => key !== undefined);
    const isNarrow = keys.length === variable.members.length && isModuleObject(value, variable);
    if (!isNarrow || capture.isNamed(value) || capture.graph.has(value)) return value;
    if (keys.some((key) => !Object.hasOwn(value, key) && key in value)) return value;

    const part = remember(this.#parts, value, () => ({
      copy: new Recipe("() => ({})"),
      keys: new Set<string>(),
    }));
    for (const key of keys) {
      const descriptor = part.keys.has(key)
        ? undefined
        : Object.getOwnPropertyDescriptor(value, key);
      part.keys.add(key);
      if (!descriptor) continue;
      capture.graph.run(
        defineProperty(part.copy, key, { ...descriptor, configurable: true }),
        held,
      );
    }
    return part.copy;
  }

  /** If the whole object turns out to be needed, its copy is the part that was already made. */
  partOf(value: object): Recipe | undefined {
    const part = this.#parts.get(value);
    return part && new Recipe("(part) => part", part.copy);
  }
}

function isModuleObject(value: unknown, { name, declared }: FreeVariable): value is object {
  if (!isObject(value) || typeof value === "function" || types.isProxy(value)) return false;
  if (types.isModuleNamespaceObject(value) || Object.hasOwn(value, "__esModule")) return true;
  if (!declared) return name === "module" || name === "exports";
  // What an interop helper makes of `require(...)`.
  return (
    declared.defs[0]?.type === "Variable" &&
    specifierOf(declared) !== undefined &&
    Object.hasOwn(value, "default")
  );
}
