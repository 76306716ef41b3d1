import type { AnyNode } from "acorn";
import { lineOf } from "../../modules/syntax/original-position.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { contains, isClass, isFunction, stringIn } from "../../modules/syntax/syntax.js";

/** Why a function's text would not mean the same on a worker. */
export interface Obstacle {
  readonly problem: string;
  readonly remedy: string;
}

const COPY_TO_CONST = "Copy what it needs into a const outside the function, and use that.";

/** `nodes` are those of `site` that travel. */
export function findObstacle(
  parsed: ParsedScript,
  site: AnyNode,
  nodes: readonly AnyNode[],
): Obstacle | undefined {
  for (const node of nodes) {
    const [use, remedy] = obstacleAt(parsed, site, node) ?? [];
    if (remedy) return { problem: `it uses ${use} (${lineOf(parsed, node.start)})`, remedy };
  }
  return undefined;
}

function obstacleAt(
  parsed: ParsedScript,
  site: AnyNode,
  node: AnyNode,
): [use: string, remedy: string] | undefined {
  const enclosing = (): AnyNode[] => parsed.ancestorsOf(node).filter((at) => contains(site, at));
  const isReceiver =
    node.type === "ThisExpression" ||
    (node.type === "MetaProperty" && node.meta.name === "new") ||
    (node.type === "Identifier" && node.name === "arguments");
  if (isReceiver && !enclosing().some(hasOwnThis)) {
    return [`the \`${parsed.textOf(node)}\` of the code around it`, COPY_TO_CONST];
  }
  if (node.type === "CallExpression" && parsed.textOf(node.callee) === "eval") {
    return ["eval, which hides the variables that it needs", "Use new Function(...) instead."];
  }
  if (node.type === "ImportExpression" && stringIn(node.source) === undefined) {
    return ["import() of a computed name", "Name the module in a string literal."];
  }
  const member = classMemberAt(node);
  if (member && !enclosing().some((at) => provides(at, member, site))) {
    return [
      `${member} apart from the class or object that gives it meaning`,
      `Use the method through its class or instance. Or: ${COPY_TO_CONST}`,
    ];
  }
  return undefined;
}

function hasOwnThis(node: AnyNode): boolean {
  if (isFunction(node)) return node.type !== "ArrowFunctionExpression";
  return node.type === "PropertyDefinition" || node.type === "StaticBlock";
}

/** "super", or a private name. */
function classMemberAt(node: AnyNode): string | undefined {
  if (node.type === "Super") return "super";
  const name =
    node.type === "MemberExpression"
      ? node.property
      : node.type === "BinaryExpression" && node.left;
  return name && name.type === "PrivateIdentifier" ? `#${name.name}` : undefined;
}

function provides(node: AnyNode, member: string, site: AnyNode): boolean {
  if (member === "super") return node !== site && hasOwnThis(node);
  return (
    isClass(node) &&
    node.body.body.some(
      (it) => "key" in it && it.key.type === "PrivateIdentifier" && `#${it.key.name}` === member,
    )
  );
}
