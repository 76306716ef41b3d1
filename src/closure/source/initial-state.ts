import type { AnyNode } from "acorn";
import type { Variable } from "eslint-scope";
import { mayChange, mayChangeAtLoad } from "./changes-at-load.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { contains, initialiserOf, isTopLevel, keyOf } from "../../modules/syntax/syntax.js";

/** Part of a module's state, with the expression that it has once the module is evaluated. */
export interface InitialState {
  readonly name: string;
  /** Missing for `let name;`. */
  readonly initialiser: AnyNode | undefined;
}

/** The module's variables and CommonJS exports that nothing changes while it is evaluated. */
export function initialState(parsed: ParsedScript): InitialState[] {
  const variables = parsed.scopes.scopes
    .filter(
      ({ block, type }) => /^(module|function)$/.test(type) && isTopLevel(parsed, block as AnyNode),
    )
    .flatMap((scope) => scope.variables)
    .filter((variable) => !mayChangeAtLoad(parsed, variable) && !isMadeOnDemand(parsed, variable))
    .flatMap((variable): InitialState[] => {
      const node = variable.defs[0]?.node as AnyNode | undefined;
      if (node?.type === "ClassDeclaration") return [{ name: variable.name, initialiser: node }];
      const isPlain = node?.type === "VariableDeclarator" && node.id.type === "Identifier";
      return isPlain ? [{ name: variable.name, initialiser: initialiserOf(variable) }] : [];
    });
  return [...variables, ...assignedExports(parsed)];
}

/** tsc writes `export const a = 1` as `exports.a = void 0`, then `exports.a = 1`. */
function assignedExports(parsed: ParsedScript): InitialState[] {
  const uses = parsed.nodes.filter(
    (node) =>
      node.type === "MemberExpression" &&
      parsed.textOf(node.object) === "exports" &&
      mayChange(parsed, node) &&
      isTopLevel(parsed, node),
  );
  const lastUses = new Map(uses.map((node) => [keyOf(node) ?? "", node]));
  return [...lastUses].flatMap(([name, node]) => {
    const parent = parsed.parentOf(node);
    const isSet =
      parent?.type === "AssignmentExpression" && parent.operator === "=" && parent.left === node;
    return isSet ? [{ name, initialiser: parent.right }] : [];
  });
}

/** `let client;` that is later made from nothing that a caller gives: a worker makes its own. */
export function isMadeOnDemand(parsed: ParsedScript, variable: Variable): boolean {
  const initialiser = initialiserOf(variable);
  if (initialiser && parsed.textOf(initialiser) !== "null") return false;
  const writes = variable.references.filter((use) => use.isWrite() && !use.init);
  return (
    writes.length > 0 &&
    writes.every(({ from, writeExpr }) => {
      const made = writeExpr as AnyNode | null;
      if (!made || !/^(Call|New)Expression$/.test(made.type)) return false;
      return !from.references.some(
        (use) =>
          contains(made, use.identifier as AnyNode) && use.resolved?.defs[0]?.type === "Parameter",
      );
    })
  );
}
