import type { AnyNode } from "acorn";
import type { Variable } from "eslint-scope";
import { specifierOf } from "../../modules/syntax/module-bindings.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import {
  initialiserOf,
  keyOf,
  requiredBy,
  stringIn,
  viteImportOf,
} from "../../modules/syntax/syntax.js";

/** Where an expression such as `a.b().c` starts, as far as its script's text shows. */
export interface Start {
  /** The variable that it names, and then each that one is another name for, or a member of. */
  readonly variables: Variable[];
  /** The module that the last of them was imported from. */
  readonly specifier?: string;
  /** Or the global that it starts with, or "this". */
  readonly global?: string;
  /** The export, the keys and, as `CALL`, the calls that lead from the start to the value. */
  readonly path: string[];
}

export const CALL = "()";

/** With `throughCalls`, a variable that holds a call's result leads on to what was called. */
export function startOf(
  parsed: ParsedScript,
  node: AnyNode,
  throughCalls = false,
  seen: Variable[] = [],
): Start {
  const then = (inner: AnyNode, ...steps: string[]): Start => {
    const start = startOf(parsed, inner, throughCalls, seen);
    return { ...start, path: [...start.path, ...steps] };
  };
  const specifier =
    node.type === "ImportExpression"
      ? stringIn(node.source)
      : (requiredBy(node) ?? viteImportOf(node));
  if (specifier !== undefined) return { variables: seen, specifier, path: [] };
  switch (node.type) {
    case "MemberExpression":
      return then(node.object, keyOf(node) ?? "");
    case "CallExpression":
    case "NewExpression":
      return then(node.callee, CALL);
    case "TaggedTemplateExpression":
      return then(node.tag, CALL);
    case "ChainExpression":
      return then(node.expression);
    case "AwaitExpression":
      return then(node.argument);
    case "SequenceExpression":
      return then(node.expressions[node.expressions.length - 1]);
    case "ThisExpression":
      return { variables: seen, global: "this", path: [] };
    case "ArrayExpression":
      return { variables: seen, global: "Array", path: [CALL] };
    case "Identifier":
      break;
    default:
      return { variables: seen, path: [] };
  }

  const variable = parsed.referenceAt(node)?.resolved;
  if (!variable) return { variables: seen, global: node.name, path: [] };
  if (seen.includes(variable)) return { variables: seen, path: [] };
  const variables = [...seen, variable];
  const imported = specifierOf(variable);
  if (imported !== undefined)
    return { variables, specifier: imported, path: pathTo(parsed, variable) };
  const initialiser = initialiserOf(variable);
  const behind = initialiser && startOf(parsed, initialiser, throughCalls, variables);
  if (!behind || (!throughCalls && behind.path.includes(CALL))) return { variables, path: [] };
  return { ...behind, path: [...behind.path, ...pathTo(parsed, variable)] };
}

/** The key that an import or a destructuring takes. */
function pathTo(parsed: ParsedScript, { defs: [definition] }: Variable): string[] {
  const node = definition.node as AnyNode;
  if (node.type === "ImportDefaultSpecifier") return ["default"];
  if (node.type === "ImportSpecifier")
    return [stringIn(node.imported) ?? parsed.textOf(node.imported)];
  if (node.type !== "VariableDeclarator") return [];
  if (node.id.type !== "ObjectPattern") {
    const isMember =
      node.init?.type === "MemberExpression" && requiredBy(node.init.object) !== undefined;
    return isMember && node.init ? [keyOf(node.init) ?? ""] : [];
  }
  const { start } = definition.name as AnyNode;
  const property = node.id.properties.find((it) => it.start <= start && start < it.end);
  return [(property && keyOf(property)) ?? ""];
}
