import type { AnyNode } from "acorn";
import { remember } from "../../remember.js";
import { specifierOf } from "./module-bindings.js";
import type { ParsedScript } from "./parsed-script.js";
import { chainOf, isPassedTo, keyOf } from "./syntax.js";

const PER_PROCESS = new Set<string | undefined>(["env", "argv"]);

export const ENVIRONMENT_REMEDY =
  "For the driver's value, read it into a const outside the function. For the executor's, read " +
  "it inside lazy(() => ...).";

const reads = new WeakMap<ParsedScript, AnyNode[]>();

/** Where a script reads `process.env` or `process.argv`, other than inside `lazy(...)`. */
export function environmentReads(parsed: ParsedScript): AnyNode[] {
  return remember(reads, parsed, () =>
    parsed.nodes.filter((node) => isRead(parsed, node) && !isPassedTo(parsed, node, /^lazy$/)),
  );
}

/** NAME, if the read is `process.env.NAME` or `const { NAME } = process.env`, or several such. */
export function namesRead(parsed: ParsedScript, read: AnyNode): string[] | undefined {
  const parent = parsed.parentOf(read);
  if (keyOf(read) !== "env" || !parent) return undefined;
  const isDestructured = parent.type === "VariableDeclarator" && parent.id.type === "ObjectPattern";
  const members: AnyNode[] =
    isDestructured && "properties" in parent.id ? parent.id.properties : [parent];
  const names = members.map((member) =>
    member === parent && !("object" in member && member.object === read)
      ? undefined
      : keyOf(member),
  );
  const user = parsed.parentOf(parent);
  const isAssigned = user?.type === "AssignmentExpression" && user.left === parent;
  return !isAssigned && names.every((name) => name !== undefined) ? names : undefined;
}

function isRead(parsed: ParsedScript, node: AnyNode): boolean {
  if (node.type === "MemberExpression") {
    return PER_PROCESS.has(keyOf(node)) && isProcess(parsed, node.object);
  }
  if (node.type !== "VariableDeclarator" || node.id.type !== "ObjectPattern") return false;
  const takesOne = node.id.properties.some((property) => PER_PROCESS.has(keyOf(property)));
  return takesOne && node.init != null && isProcess(parsed, node.init);
}

function isProcess(parsed: ParsedScript, node: AnyNode): boolean {
  const { root, names } = chainOf(node);
  const variable = parsed.referenceAt(root)?.resolved;
  if (variable) return /^(node:)?process$/.test(specifierOf(variable) ?? "");
  return /^(global(This)?\.)?process$/.test(names.join("."));
}
