import type { AnyNode } from "acorn";
import type { Variable } from "eslint-scope";
import type { GraphWriter } from "../../graph/graph-writer.js";
import { at, Recipe } from "../../graph/recipe.js";
import { readVariable, type Scope } from "../../graph/inspect-function.js";
import { identifyScopes } from "../inspect/scope-identity.js";
import { isObject } from "../../graph/own-value.js";
import { Refusal, type Place } from "../../graph/refusal.js";
import { remember } from "../../remember.js";
import type { FreeVariable } from "../source/free-variables.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { initialiserOf, isTopLevel, withoutNaming } from "../../modules/syntax/syntax.js";

/** One closure's use of a variable that some closure assigns to. */
export interface CellUse {
  /** The variable's value, whose parent is the closure. */
  readonly held: Place;
  readonly variable: FreeVariable;
  readonly scope: Scope;
  readonly parsed: ParsedScript;
  /** Gives the closure another cell. */
  readonly rebind: (cell: Recipe) => Recipe;
}

type Use = CellUse & { readonly cell: Recipe };

const MAKES_AN_OBJECT = /^((Arrow)?Function|Class|Object|Array)(Declaration|Expression)$/;

/** What the last heap snapshot to see a closure said of its variables, so as not to take another. */
const identified = new WeakMap<object, Map<string, { snapshot: object; scope: number }>>();

/** Each use starts with a cell of its own. At the end, those of the very same variable get one. */
export class Cells {
  readonly #uses = new Map<Variable | string, Use[]>();

  cellFor(use: CellUse): Recipe {
    const { step, value } = use.held;
    const cell = new Recipe(
      "(value) => ({ value, read() { return this.value; } })",
      at(step ?? "", value),
    );
    remember(this.#uses, use.variable.declared ?? use.variable.name, () => []).push({
      ...use,
      cell,
    });
    return cell;
  }

  /** Gives whether any were joined. */
  joinShared(graph: GraphWriter): boolean {
    // Where nothing that travels assigns to the variable, copies of it cannot be told from it.
    const alike = [...this.#uses.values()]
      .flatMap(groupByValues)
      .filter((uses) => uses.length > 1 && uses.some(({ variable }) => variable.isAssignedHere));
    const unsure = alike.filter(([first]) => !isSurelyOneScope(first));
    const scopeIds = identify(unsure.flat());
    for (const uses of alike) {
      const cells = new Map<number | undefined, Recipe>();
      for (const use of uses) {
        const shared = remember(cells, scopeIds.get(use), () => use.cell);
        if (shared !== use.cell) graph.run(use.rebind(shared), use.held);
      }
    }
    return alike.length > 0;
  }
}

/** Scopes whose variables differ are surely of different calls. */
function groupByValues(uses: readonly Use[]): Use[][] {
  const groups: Use[][] = [];
  for (const use of uses) {
    const isAlike = ([{ scope }]: Use[]): boolean =>
      !use.variable.declared ||
      Object.keys(scope).every((name) =>
        Object.is(readVariable(scope, name), readVariable(use.scope, name)),
      );
    const group = groups.find(isAlike);
    if (group) group.push(use);
    else groups.push([use]);
  }
  return groups;
}

/** A module is evaluated once. And no two calls have the same object from a literal of their own. */
function isSurelyOneScope({ variable: { declared }, scope, parsed }: Use): boolean {
  if (!declared) return true;
  const { block, type, variables } = declared.scope;
  if (/^(module|function)$/.test(type) && isTopLevel(parsed, block as AnyNode)) return true;
  return variables.some(
    (other) =>
      MAKES_AN_OBJECT.test(originOf(other, parsed)?.type ?? "") &&
      other.references.every((use) => use.init === true || !use.isWrite()) &&
      isObject(readVariable(scope, other.name)),
  );
}

function originOf(variable: Variable, parsed: ParsedScript): AnyNode | undefined {
  const [definition] = variable.defs;
  if (definition?.type === "FunctionName") return definition.node as AnyNode;
  const node = definition?.node as AnyNode | undefined;
  if (node?.type !== "VariableDeclarator" || node.id.type !== "Identifier") return undefined;
  return withoutNaming(parsed, initialiserOf(variable));
}

function identify(uses: readonly Use[]): Map<Use, number | undefined> {
  const closureOf = (use: Use): object => use.held.parent?.value as object;
  const known = (use: Use): { snapshot: object; scope: number } | undefined =>
    identified.get(closureOf(use))?.get(use.variable.name);

  if (uses.some((use) => !known(use) || known(use)?.snapshot !== known(uses[0])?.snapshot)) {
    const scopes = identifyScopes(
      uses.map((use) => ({ fn: closureOf(use), name: use.variable.name })),
    );
    if (!scopes || scopes.includes(NaN)) {
      throw new Refusal(
        uses[0].held,
        "closures assign to it, and the heap is too large to find out which of them share it",
        "Keep it in an object, as in const state = { count: 0 }.",
        { mayMakeThere: false },
      );
    }
    uses.forEach((use, index) => {
      const variables = remember(identified, closureOf(use), () => new Map());
      variables.set(use.variable.name, { snapshot: scopes, scope: scopes[index] });
    });
  }
  return new Map(uses.map((use) => [use, known(use)?.scope]));
}
