import { types } from "node:util";
import { isUsersFile, resolveImport, type Import } from "../../modules/resolve-import.js";
import { userScripts } from "../imports/user-scripts.js";
import { Refusal, type Place } from "../../graph/refusal.js";
import type { FreeVariable } from "../source/free-variables.js";
import { exportsOf, importsOf } from "../../modules/syntax/module-bindings.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { parseScript } from "../source/parse-script.js";
import { isAssignedByClosure } from "../../modules/syntax/syntax.js";

/**
 * An import follows the exported variable as it changes, and a copy of its value does not. So one
 * may not travel together with code that assigns to the variable.
 */
export class LiveBindings {
  readonly #reads: { name: string | undefined; from: Import; held: Place }[] = [];
  readonly #assignedExports = new Set<string | undefined>();

  note(parsed: ParsedScript, variable: FreeVariable, held: Place): void {
    const { declared, members } = variable;
    if (declared?.scope.type !== "module") return;
    if (variable.isAssignedHere) this.#noteAssigned(parsed, variable.name);
    const binding = importsOf(parsed).find(({ local }) => local === variable.name);
    if (!binding) return;
    const from: Import = {
      kind: "import",
      specifier: binding.specifier,
      importer: parsed.script.file ?? "",
    };
    const names = types.isModuleNamespaceObject(held.value) ? members : [binding.name];
    for (const name of names) this.#reads.push({ name, from, held });
  }

  /** `bundled` are the user's modules that workers evaluate, any of whose functions may be called. */
  check(bundled: readonly string[], isNamed: (value: unknown) => boolean): void {
    const scripts =
      bundled.length > 0 ? userScripts().filter(({ file }) => bundled.includes(file ?? "")) : [];
    for (const parsed of scripts.map(parseScript)) {
      const variables = parsed.scopes.scopes.find(({ type }) => type === "module")?.variables ?? [];
      for (const { name } of variables.filter(isAssignedByClosure))
        this.#noteAssigned(parsed, name);
    }
    const stale = this.#reads.find(
      ({ name, from, held }) =>
        this.#assignedExports.has(name) &&
        !(types.isModuleNamespaceObject(held.value) && isNamed(held.value)) &&
        isUsersFile(resolveImport(from)),
    );
    if (!stale) return;
    throw new Refusal(
      stale.held,
      `it imports ${stale.name}, which its module assigns to while the function runs`,
      "Export a function that reads the variable, and call that.",
      { mayMakeThere: false },
    );
  }

  #noteAssigned(parsed: ParsedScript, variable: string): void {
    for (const { local, name } of exportsOf(parsed)) {
      if (local === variable) this.#assignedExports.add(name);
    }
  }
}
