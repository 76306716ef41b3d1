import type { AnyNode } from "acorn";
import type { Reference, Variable } from "eslint-scope";
import { remember } from "../../remember.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import type { Edit } from "../../modules/syntax/syntax.js";
import { contains, isAssignedByClosure, keyOf, type Range } from "../../modules/syntax/syntax.js";

/** A name that a function uses and does not declare. */
export interface FreeVariable {
  readonly name: string;
  /** Missing for a global, and for CommonJS's `exports` and its kin. */
  readonly declared: Variable | undefined;
  /** If some closure assigns to it, it travels as a cell, `{ value }`, which functions can share. */
  readonly isCell: boolean;
  readonly isAssignedHere: boolean;
  /** For each use, `key` if it is `name.key`. */
  readonly members: (string | undefined)[];
  /** Turn the uses of a cell into `name.value`. */
  readonly edits: Edit[];
}

export function freeVariables(
  parsed: ParsedScript,
  references: readonly Reference[],
  dropped: readonly Range[],
): FreeVariable[] {
  const usesByName = new Map<string, Reference[]>();
  for (const use of references) {
    const node = nodeOf(use);
    if (dropped.some((range) => contains(range, node))) continue;
    remember(usesByName, use.identifier.name, () => []).push(use);
  }
  return Array.from(usesByName, ([name, uses]) => {
    const declared = uses[0].resolved ?? undefined;
    // At Node's prompt each line is a script, so what the others do to a variable is not known.
    const isCell = declared
      ? !isConstant(declared) && isAssignedByClosure(declared)
      : parsed.script.file === undefined;
    const nodes = [...new Set(uses.map(nodeOf))];
    return {
      name,
      declared,
      isCell,
      isAssignedHere: uses.some((use) => use.isWrite()),
      members: nodes.map((node) => memberTaken(parsed, node)),
      edits: isCell ? nodes.map((node) => readCell(parsed, node, name)) : [],
    };
  });
}

function nodeOf(use: Reference): AnyNode {
  return use.identifier as AnyNode;
}

function isConstant({ defs }: Variable): boolean {
  return defs[0]?.type === "ImportBinding";
}

function memberTaken(parsed: ParsedScript, node: AnyNode): string | undefined {
  const parent = parsed.parentOf(node);
  return parent?.type === "MemberExpression" && parent.object === node ? keyOf(parent) : undefined;
}

function readCell(parsed: ParsedScript, node: AnyNode, name: string): Edit {
  const { start, end } = node;
  const [parent, grandparent] = parsed.ancestorsOf(node);
  if (parent.type === "CallExpression" && parent.callee === node) {
    // `name.value()` would make the cell the function's `this`.
    return { start, end, text: `${name}.read()` };
  }
  const holder = parent.type === "AssignmentPattern" ? grandparent : parent;
  const properties: AnyNode[] = "properties" in holder ? holder.properties : [holder];
  const isShorthand = properties.some(
    (it) => it.type === "Property" && it.shorthand && it.start === start,
  );
  return { start, end, text: isShorthand ? `${name}: ${name}.value` : `${name}.value` };
}
