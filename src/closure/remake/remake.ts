import type { AnyNode } from "acorn";
import type { Variable } from "eslint-scope";
import { exportsOf } from "../../modules/syntax/module-bindings.js";
import { lineOf } from "../../modules/syntax/original-position.js";
import { contains, enclosingFunction } from "../../modules/syntax/syntax.js";
import { framesIn } from "../inspect/frames.js";
import { readVariable, scopeOf, type Scope } from "../../graph/inspect-function.js";
import type { Script } from "../inspect/scripts.js";
import type { Place } from "../../graph/refusal.js";
import type { Binding } from "../binding.js";
import type { FreeVariable } from "../source/free-variables.js";
import { offsetOf } from "../source/parse-script.js";
import type { Declaration } from "./declaration.js";

/** One run of a declaration on the driver, which workers repeat. */
export class Remake {
  readonly value: unknown;
  /** The variable and its line. */
  readonly label: string;
  /** The declaring call's own variables, if it is still on the stack. */
  readonly #frame: readonly Scope[] | undefined;

  /** `place` is the variable whose value could not be copied. */
  constructor(
    readonly declaration: Declaration,
    readonly binding: Binding,
    readonly place: Place,
  ) {
    this.value = place.value;
    this.label = `${binding.variable.name} (${lineOf(binding.parsed, declaration.node.start)})`;
    const needsFrame = declaration.variables.some(({ declared, name }) =>
      declared ? !this.#isKept(declared) : name.startsWith("__"),
    );
    this.#frame = needsFrame && !binding.isHidden ? this.#findFrame() : undefined;
  }

  indexOf(variable: Variable): number {
    return this.declaration.declared.indexOf(variable);
  }

  declares({ variable, scopes, isHidden }: Binding, value: unknown): boolean {
    if (this.indexOf(variable) < 0) return false;
    if (!isHidden) return value === this.value && !this.binding.isHidden;
    return scopes === this.binding.scopes || this.declaration.isTopLevel;
  }

  /** Every scope that is known to be around the declaration. */
  get scopes(): readonly Scope[] {
    return [...this.binding.scopes, ...(this.#frame ?? [])];
  }

  /** Where a variable that the declaration names can be read, if anywhere. */
  scopesFor({ declared, name }: FreeVariable): readonly Scope[] | undefined {
    if (!declared) return this.scopes;
    if (this.#isKept(declared)) return this.binding.scopes;
    return this.#frame && scopeOf(this.#frame, name) ? this.#frame : undefined;
  }

  /** V8 keeps a variable for closures only if a function names it, or a module imports or exports it. */
  #isKept({ name, defs, references, scope }: Variable): boolean {
    const { parsed, scopes } = this.binding;
    const isShared =
      parsed.script.file === undefined ||
      defs[0]?.type === "ImportBinding" ||
      references.some(({ from }) => from.variableScope !== scope.variableScope) ||
      (scope.type === "module" && exportsOf(parsed).some(({ local }) => local === name));
    return isShared && (parsed.script.file === undefined || scopeOf(scopes, name) !== undefined);
  }

  #findFrame(): readonly Scope[] | undefined {
    const { parsed, variable } = this.binding;
    const declaring = enclosingFunction(parsed, this.declaration.node);
    const script = parsed.script as Script;
    for (const { location, scopes } of framesIn(script.id)) {
      const start = offsetOf(script, location);
      const node = parsed.nodes.find((it) => contains(it, { start, end: start + 1 })) as AnyNode;
      const at = scopes.findIndex(
        (it) => Object.hasOwn(it, variable.name) && readVariable(it, variable.name) === this.value,
      );
      if (at >= 0 && enclosingFunction(parsed, node) === declaring) return scopes.slice(at);
    }
    return undefined;
  }
}

/** In the order in which the driver ran them, as far as that is known. */
export function inRunOrder(remakes: readonly Remake[]): Remake[] {
  // One that was found later was needed by an earlier one, and so is of a module that ran first.
  const scripts = [...new Set(remakes.toReversed().map(({ binding }) => binding.parsed))];
  const rank = ({ binding, declaration: { node, isTopLevel } }: Remake): number[] => [
    scripts.indexOf(binding.parsed),
    isTopLevel ? 0 : 1,
    node.type === "FunctionDeclaration" ? 0 : node.start,
  ];
  return remakes.toSorted(
    (a, b) =>
      rank(a)
        .map((it, at) => it - rank(b)[at])
        .find(Boolean) ?? 0,
  );
}
