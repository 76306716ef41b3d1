import { readVariable, scopeOf, UNINITIALISED } from "../../graph/inspect-function.js";
import type { Script } from "../inspect/scripts.js";
import { isObject } from "../../graph/own-value.js";
import { remember } from "../../remember.js";
import { couldGive } from "../source/could-give.js";
import { initialState, type InitialState } from "../source/initial-state.js";
import { locateFunction } from "../source/locate-function.js";
import { exportsOf } from "../../modules/syntax/module-bindings.js";
import { parseScript } from "../source/parse-script.js";
import { exportedValue } from "../../graph/members.js";
import { looksLocal, type Origins } from "./origins.js";
import { resolveImport } from "../../modules/resolve-import.js";

const states = new WeakMap<Script, InitialState[]>();

/** A variable of the module that no longer has the value that evaluating the module gives it. */
export function findChangedState(script: Script, origins: Origins): string | undefined {
  const values = exportsMet(script, origins);
  // Any function of the module shows its variables.
  for (const value of values.values()) {
    if (origins.scopes.has(script)) break;
    const located = typeof value === "function" ? locateFunction(value) : undefined;
    if (located?.script === script) origins.addScript(script, located.scopes);
  }
  const scopes = origins.scopes.get(script)?.toReversed() ?? [];
  return remember(states, script, () => initialState(parseScript(script))).find(
    ({ name, initialiser }) => {
      const scope = scopeOf(scopes, name);
      if (!scope && !values.has(name)) return false;
      const value = scope ? readVariable(scope, name) : values.get(name);
      return value !== UNINITIALISED && !couldGive(initialiser, value);
    },
  )?.name;
}

function exportsMet(script: Script, { roots }: Origins): Map<string, unknown> {
  const values = new Map<string, unknown>();
  for (const [from, root] of roots) {
    if (!looksLocal(from) || resolveImport(from) !== script.file) continue;
    if (from.name !== undefined && from.name !== "*") values.set(from.name, root);
    else if (isObject(root))
      for (const key of Object.keys(root)) values.set(key, exportedValue(root, key));
  }
  for (const { local, name } of exportsOf(parseScript(script))) {
    if (local !== name && values.has(name)) values.set(local, values.get(name));
  }
  return values;
}
