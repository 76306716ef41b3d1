import type { AnyNode, CallExpression } from "acorn";
import { remember } from "../remember.js";
import { specifierOf } from "./module-bindings.js";
import type { ParsedScript } from "./parse-script.js";
import { chainOf, isDropped, isPassedTo, requiredBy } from "./syntax.js";

/** A statement that changes another module: `Decimal.set(...)`, `Big.DP = 2`, `import "plugin"`. */
export interface SetUp {
  readonly node: AnyNode;
  readonly specifier: string;
  readonly isBareImport: boolean;
}

/** A call counts if its result is dropped and its name starts with one of these words. */
const CHANGING_VERB = new RegExp(
  "^(add|clear|config|configure|define|delete|disable|enable|extend|increment|init|initiali[sz]e|" +
    "install|load|locale|mixin|push|put|register|reset|set|setup|update|use)(?![a-z])",
);
const RUNS_ON_WORKERS = /^(lazy|udf|\w+Udf)$/;

const found = new WeakMap<ParsedScript, SetUp[]>();

export function setUpsIn(parsed: ParsedScript): SetUp[] {
  return remember(found, parsed, () =>
    parsed.nodes
      .flatMap((node) => setUpAt(parsed, node) ?? [])
      .filter(({ node }) => !isPassedTo(parsed, node, RUNS_ON_WORKERS)),
  );
}

function setUpAt(parsed: ParsedScript, node: AnyNode): SetUp | undefined {
  if (node.type === "ImportDeclaration" && node.specifiers.length === 0) {
    return { node, specifier: String(node.source.value), isBareImport: true };
  }
  if (!isDropped(parsed, node)) return undefined;
  const required = requiredBy(node);
  if (required !== undefined) return { node, specifier: required, isBareImport: true };
  const target = targetOf(parsed, node);
  const specifier = target && moduleOf(parsed, target);
  return specifier === undefined ? undefined : { node, specifier, isBareImport: false };
}

function targetOf(parsed: ParsedScript, node: AnyNode): AnyNode | undefined {
  if (node.type === "AssignmentExpression") return node.left;
  if (node.type === "UpdateExpression") return node.argument;
  if (node.type === "UnaryExpression" && node.operator === "delete") return node.argument;
  if (node.type !== "CallExpression") return undefined;
  if (/^Object\.(assign|defineProperty)$/.test(parsed.textOf(node.callee)))
    return node.arguments[0];
  return isChangingCall(parsed, node) ? node.callee : undefined;
}

function isChangingCall(
  parsed: ParsedScript,
  { callee, arguments: operands }: CallExpression,
): boolean {
  const { root, names } = chainOf(callee);
  const binding = parsed.referenceAt(root)?.resolved?.defs[0]?.node as AnyNode | undefined;
  const isRenamed = names.length === 1 && binding?.type === "ImportSpecifier";
  const name = isRenamed ? parsed.textOf(binding.imported) : (names.at(-1) ?? "");
  // `_.set(row, path, value)` and `addFormats(ajv)` change their first argument, not their module.
  const [first] = operands;
  const takesOwnObject = first && chainOf(first).names.length > 0 && !moduleOf(parsed, first);
  const isPackage = !moduleOf(parsed, callee)?.startsWith(".");
  if (isPackage && takesOwnObject && (operands.length > 1 || name.startsWith("add"))) return false;
  return CHANGING_VERB.test(name);
}

function moduleOf(parsed: ParsedScript, node: AnyNode): string | undefined {
  return specifierOf(parsed.referenceAt(chainOf(node).root)?.resolved);
}
