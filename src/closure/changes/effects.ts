import type { AnyNode } from "acorn";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { initialiserOf, isFunction, withoutNaming } from "../../modules/syntax/syntax.js";
import { CALL, startOf, type Start } from "../source/start-of.js";

/** Something that an expression may change. */
export interface Effect {
  readonly on: Start;
  /** An assignment surely changes it. A call is suspected because its result is not used. */
  readonly how: "assigned" | "called" | "passed";
}

const CHANGES_ITS_FIRST =
  /^(Object\.(assign|definePropert(y|ies)|setPrototypeOf)|Reflect\.(set|defineProperty|deleteProperty))$/;

/** `isResultDropped` is whether the function that the node is in was called for its effect alone. */
export function effectsOf(parsed: ParsedScript, node: AnyNode, isResultDropped: boolean): Effect[] {
  const assigned = assignedBy(parsed, node);
  if (assigned) return [{ on: startOf(parsed, assigned), how: "assigned" }];
  if (node.type !== "CallExpression" && node.type !== "NewExpression") return [];
  if (!isUnused(parsed, node, isResultDropped) || withoutNaming(parsed, node) !== node) return [];

  const callee = startOf(parsed, node.callee);
  const isNamed = (start: Start): boolean =>
    start.variables.length > 0 && !start.path.includes(CALL);
  const operands = node.arguments.map((it) => startOf(parsed, it));
  // In `_.set(row, path, value)` and `addFormats(ajv)`, it is the caller's own object that changes.
  const made =
    operands[0]?.path.length === 0 ? initialiserOf(operands[0].variables[0])?.type : undefined;
  const isGivenData =
    made === "NewExpression"
      ? node.callee.type !== "MemberExpression"
      : operands.length > 1 && /^(Object|Array)Expression$/.test(made ?? "");
  // A global only reads what it is given, and a method of an object changes that object.
  const isFunctionCall =
    callee.specifier !== undefined || (callee.variables.length > 0 && callee.path.length === 0);
  const passed =
    isFunctionCall && !callee.specifier?.startsWith("node:") ? operands.filter(isNamed) : [];
  return [
    ...(callee.specifier !== undefined && isGivenData
      ? []
      : [{ on: callee, how: "called" } as const]),
    ...passed.map((on) => ({ on, how: "passed" }) as const),
  ];
}

function assignedBy(parsed: ParsedScript, node: AnyNode): AnyNode | undefined {
  if (node.type === "AssignmentExpression") return node.left;
  if (node.type === "UpdateExpression") return node.argument;
  if (node.type === "UnaryExpression" && node.operator === "delete") return node.argument;
  return node.type === "CallExpression" && CHANGES_ITS_FIRST.test(parsed.textOf(node.callee))
    ? node.arguments[0]
    : undefined;
}

/** Whether nothing takes the value of an expression. */
export function isUnused(parsed: ParsedScript, node: AnyNode, isResultDropped: boolean): boolean {
  const parent = parsed.parentOf(node);
  const isParentUnused = (): boolean => isUnused(parsed, parent as AnyNode, isResultDropped);
  switch (parent?.type) {
    case "ExpressionStatement":
      return true;
    case "UnaryExpression":
      return parent.operator === "void";
    case "AwaitExpression":
    case "ChainExpression":
      return isParentUnused();
    case "SequenceExpression":
      return parent.expressions.at(-1) !== node || isParentUnused();
    case "LogicalExpression":
      return parent.right === node && isParentUnused();
    case "ConditionalExpression":
      return parent.test !== node && isParentUnused();
    case "ReturnStatement":
      return isResultDropped;
    default:
      return parent !== undefined && isFunction(parent) && parent.body === node && isResultDropped;
  }
}
