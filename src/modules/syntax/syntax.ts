import type { AnyNode, Class, Function as FunctionSyntax } from "acorn";
import type { Variable } from "eslint-scope";
import type { ParsedScript } from "./parsed-script.js";

export interface Range {
  readonly start: number;
  readonly end: number;
}

export type FunctionNode = AnyNode & FunctionSyntax;
export type ClassNode = AnyNode & Class;

export function isFunction(node: AnyNode): node is FunctionNode {
  return /^(Arrow)?Function(Declaration|Expression)$/.test(node.type);
}

export function isClass(node: AnyNode): node is ClassNode {
  return node.type === "ClassDeclaration" || node.type === "ClassExpression";
}

export function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function stringIn(node: AnyNode | null | undefined): string | undefined {
  return node?.type === "Literal" && typeof node.value === "string" ? node.value : undefined;
}

/** The key of a member, property or class element, where the text alone settles it. */
export function keyOf(node: AnyNode): string | undefined {
  if (!("computed" in node)) return undefined;
  const key = node.type === "MemberExpression" ? node.property : node.key;
  if (key.type === "Literal") return String(key.value);
  return key.type === "Identifier" && !node.computed ? key.name : undefined;
}

/** "x" for `require("x")`. */
export function requiredBy(node: AnyNode | null | undefined): string | undefined {
  if (node?.type !== "CallExpression" || node.callee.type !== "Identifier") return undefined;
  return /^_*require$/.test(node.callee.name) ? stringIn(node.arguments[0]) : undefined;
}

/** "x" for what vitest makes of `import ... from "x"` and of `import("x")`. */
export function viteImportOf(node: AnyNode | null | undefined): string | undefined {
  const call = node?.type === "AwaitExpression" ? node.argument : node;
  if (call?.type !== "CallExpression" || call.callee.type !== "Identifier") return undefined;
  const isImport = /^__vite_ssr_(dynamic_)?import__$/.test(call.callee.name);
  return isImport ? stringIn(call.arguments[0]) : undefined;
}

/** `a.b.c` and tsc's `(0, a.b.c)` as the node `a` and the names a, b and c. */
export function chainOf(node: AnyNode): { root: AnyNode; names: string[] } {
  if (node.type === "SequenceExpression") return chainOf(node.expressions.at(-1) ?? node);
  if (node.type !== "MemberExpression") {
    return { root: node, names: node.type === "Identifier" ? [node.name] : [] };
  }
  const { root, names } = chainOf(node.object);
  return { root, names: [...names, keyOf(node) ?? ""] };
}

export function initialiserOf(variable: Variable | null | undefined): AnyNode | undefined {
  const node = variable?.defs[0]?.node as AnyNode | undefined;
  return node?.type === "VariableDeclarator" ? (node.init ?? undefined) : undefined;
}

/** Whether a function other than the one that declares the variable assigns to it. */
export function isAssignedByClosure({ references, scope }: Variable): boolean {
  return references.some((use) => use.isWrite() && use.from.variableScope !== scope.variableScope);
}

/** Whether the node is in no function, but for those called on the spot and a module's wrapper. */
export function isTopLevel(parsed: ParsedScript, node: AnyNode): boolean {
  return [node, ...parsed.ancestorsOf(node)].filter(isFunction).every((fn) => {
    const parent = parsed.parentOf(fn);
    return (parent?.type === "CallExpression" && parent.callee === fn) || isWrapper(parsed, fn);
  });
}

/** Test runners compile a module as one expression: a function, or for jest an object with one. */
function isWrapper(parsed: ParsedScript, fn: AnyNode): boolean {
  const [parent] = parsed.ancestorsOf(fn);
  if (parent.type === "Property") return keyOf(parent) === "Object.<anonymous>";
  const isLast = parent === parsed.program.body.at(-1) && parent.type === "ExpressionStatement";
  return isLast && parsed.script.file !== undefined;
}

export function topLevelVariables(parsed: ParsedScript): Variable[] {
  return parsed.scopes.scopes
    .filter(({ block, type }) => type !== "global" && isTopLevel(parsed, block as AnyNode))
    .flatMap((scope) => scope.variables);
}

export function enclosingFunction(parsed: ParsedScript, node: AnyNode): FunctionNode | undefined {
  return parsed.ancestorsOf(node).find(isFunction);
}

/** Whether the node is inside the arguments of a call to a function of such a name. */
export function isPassedTo(parsed: ParsedScript, node: AnyNode, callee: RegExp): boolean {
  return parsed
    .ancestorsOf(node)
    .some(
      (at) => at.type === "CallExpression" && callee.test(chainOf(at.callee).names.at(-1) ?? ""),
    );
}

/** Whether an expression is there only for its effect. */
export function isDropped(parsed: ParsedScript, node: AnyNode): boolean {
  const parent = parsed.parentOf(node);
  const isPassedOn = parent?.type === "AwaitExpression" || parent?.type === "SequenceExpression";
  return isPassedOn ? isDropped(parsed, parent) : parent?.type === "ExpressionStatement";
}

/** The first argument of tsx's `__name(fn, "name")`, or else the node itself. */
export function withoutNaming(
  parsed: ParsedScript,
  node: AnyNode | undefined,
): AnyNode | undefined {
  const isNaming = node?.type === "CallExpression" && parsed.textOf(node.callee) === "__name";
  return isNaming ? node.arguments[0] : node;
}

/** Puts `text` in the place of a range of a source. Edits do not overlap. */
export interface Edit extends Range {
  readonly text: string;
}

export function inOrder(edits: readonly Edit[]): Edit[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

export function applyEdits(source: string, edits: readonly Edit[]): string {
  let [text, from] = ["", 0];
  for (const edit of inOrder(edits)) {
    text += source.slice(from, edit.start) + edit.text;
    from = edit.end;
  }
  return text + source.slice(from);
}
