import type { AnyNode } from "acorn";
import type { Reference, Variable } from "eslint-scope";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import {
  isClass,
  isDropped,
  isFunction,
  isTopLevel,
  keyOf,
  withoutNaming,
} from "../../modules/syntax/syntax.js";

/** Whether evaluating its module may change a variable, or its value, after the initialiser. */
export function mayChangeAtLoad(parsed: ParsedScript, variable: Variable): boolean {
  return variable.references.some(
    (use) =>
      (use.isWrite() || mayChange(parsed, use.identifier as AnyNode)) &&
      mayRunAtLoad(parsed, use, new Set([variable])),
  );
}

/** Whether an expression, or a member of it, is assigned to, called or handed over for an effect. */
export function mayChange(parsed: ParsedScript, node: AnyNode): boolean {
  let target = node;
  let parent = parsed.parentOf(target);
  while (parent?.type === "MemberExpression" && parent.object === target) {
    [target, parent] = [parent, parsed.parentOf(parent)];
  }
  switch (parent?.type) {
    case "AssignmentExpression":
      return parent.left === target;
    case "UpdateExpression":
      return true;
    case "UnaryExpression":
      return parent.operator === "delete";
    case "NewExpression":
      return parent.callee === target;
    case "CallExpression":
      return parent.callee === target || isDropped(parsed, parent);
    default:
      return false;
  }
}

/** A use runs at load if it is in no function, or in one that a use which runs at load names. */
function mayRunAtLoad(parsed: ParsedScript, use: Reference, seen: Set<Variable>): boolean {
  const node = use.identifier as AnyNode;
  if (use.init || isOnlyNamed(parsed, node)) return false;
  const outermost = parsed
    .ancestorsOf(node)
    .findLast((at) => isClass(at) || (isFunction(at) && !isTopLevel(parsed, at)));
  if (!outermost) return true;

  let holder = outermost.type.endsWith("Declaration") ? outermost : parsed.parentOf(outermost);
  if (holder && holder !== withoutNaming(parsed, holder)) holder = parsed.parentOf(holder);
  if (holder?.type === "CallExpression") return /^(forEach|map)$/.test(keyOf(holder.callee) ?? "");
  const [named] = holder ? parsed.scopes.getDeclaredVariables(holder as never) : [];
  if (!named || seen.has(named)) return false;
  seen.add(named);
  return named.references.some((it) => mayRunAtLoad(parsed, it, seen));
}

/** `export { a }`, `{ a }`, `exports.a = a`, and tsx's `__name(a, "a")`. */
function isOnlyNamed(parsed: ParsedScript, node: AnyNode): boolean {
  const parent = parsed.parentOf(node);
  if (!parent || parent.type.startsWith("Export") || parent.type === "Property") return true;
  if (parent.type === "AssignmentExpression" && parent.right === node) return true;
  return withoutNaming(parsed, parent) === node;
}
