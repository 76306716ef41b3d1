import type { AnyNode } from "acorn";
import type { Variable } from "eslint-scope";
import { specifierOf } from "../../modules/syntax/module-bindings.js";
import { lineOf, originalPosition } from "../../modules/syntax/original-position.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { contains, isTopLevel } from "../../modules/syntax/syntax.js";
import type { Obstacle } from "../source/find-obstacle.js";
import type { Change } from "./find-changes.js";

/** What the statements of one script may have done to one subject, and the lines to move. */
export function describeChanges(root: ParsedScript, changes: readonly Change[]): Obstacle {
  const [{ subject, at, effect }] = changes;
  const statements = changes.map((change) => change.at.via);
  const inside =
    at.parsed === root ? "" : ` (at ${lineOf(at.parsed, firstWord(at.parsed, at.node))})`;
  const does = `${lineOf(root, firstWord(root, at.via))} ${effect.how === "assigned" ? "changes" : "may change"}`;
  const toAModule = (nodes: readonly AnyNode[]): string =>
    `move ${linesOf(root, withDeclarations(root, nodes))} to the top level of a module other than the job's`;

  switch (subject.kind) {
    case "package":
    case "module": {
      const what =
        subject.kind === "package"
          ? `the package ${subject.name}`
          : `${subject.name} in ${subject.file}`;
      return {
        problem: `${does} ${what}${inside}, and workers load that afresh`,
        remedy: `If the function relies on the change, ${toAModule(statements)}, and import it. Workers then run that too.`,
      };
    }
    case "remade": {
      const { declaration, label } = subject.remake;
      const own = declaration.parsed === root ? [declaration.node] : [];
      return {
        problem: `${does} ${label}${inside}, which workers make again from its declaration alone`,
        remedy: `If the function relies on the change, ${toAModule([...own, ...statements])}, and import ${subject.name} from it. Workers then run that too.`,
      };
    }
    case "operand":
      return {
        problem: `${does} ${subject.name}${inside}, from which workers make ${subject.remake.label} again, as it is now`,
        remedy: `If that makes a difference, move ${linesOf(root, statements)} above that declaration, or give the declaration a copy in a const of its own.`,
      };
  }
}

/** The statements, the calls that lead to them, and the declarations of all that they name. */
function withDeclarations(parsed: ParsedScript, nodes: readonly AnyNode[]): AnyNode[] {
  const found = new Set(nodes.map((node) => statementOf(parsed, node)));
  const references = parsed.scopes.scopes.flatMap((scope) => scope.references);
  for (const statement of found) {
    for (const { identifier, resolved } of references) {
      if (!resolved || !contains(statement, identifier as AnyNode) || !isUsersOwn(resolved))
        continue;
      const declaration = resolved.defs[0].node as AnyNode;
      if (!contains(statement, declaration)) found.add(statementOf(parsed, declaration));
    }
  }
  return [...found];
}

/** Not an import, a parameter, or a helper that a compiler added. */
function isUsersOwn(variable: Variable): boolean {
  const type = variable.defs[0]?.type;
  return (
    type !== undefined &&
    type !== "Parameter" &&
    specifierOf(variable) === undefined &&
    !variable.name.startsWith("__")
  );
}

/** The outermost statement around the node, short of a function that is called from elsewhere. */
function statementOf(parsed: ParsedScript, node: AnyNode): AnyNode {
  const path = [node, ...parsed.ancestorsOf(node)];
  const isBody = (it: AnyNode, at: number): boolean => {
    const [owner, user] = [path[at + 1], path[at + 2]];
    if (it.type !== "BlockStatement") return it.type === "Program";
    const isCallback =
      user?.type === "CallExpression" &&
      user.callee !== owner &&
      user.callee.type === "MemberExpression";
    return (
      owner.type === "BlockStatement" ||
      (owner.type.includes("Function") && (!isCallback || isTopLevel(parsed, owner)))
    );
  };
  return path[path.findIndex(isBody) - 1] ?? node;
}

/** A compiler may put punctuation that has no line of its own before a statement's first word. */
function firstWord(parsed: ParsedScript, { start, end }: AnyNode): number {
  return start + Math.max(0, parsed.source.slice(start, end).search(/[A-Za-z_$]/));
}

function linesOf(parsed: ParsedScript, nodes: readonly AnyNode[]): string {
  const lineAt = (offset: number): number => originalPosition(parsed, offset).line;
  const spans: number[][] = [];
  const all = nodes.map((node) => [
    lineAt(firstWord(parsed, node)),
    lineAt(node.end - (parsed.source[node.end - 1] === ";" ? 2 : 1)),
  ]);
  for (const [first, last] of all.sort((a, b) => a[0] - b[0])) {
    const before = spans.at(-1);
    if (before && first <= before[1]) before[1] = Math.max(before[1], last);
    else spans.push([first, Math.max(first, last)]);
  }
  const texts = spans.map(([first, last]) => (last > first ? `${first}-${last}` : String(first)));
  const isOne = texts.length === 1 && !texts[0].includes("-");
  return `${isOne ? "line" : "lines"} ${new Intl.ListFormat("en-GB").format(texts)}`;
}
