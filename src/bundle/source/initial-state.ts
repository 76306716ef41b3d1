import type { AnyNode } from "acorn";
import type { Reference, Variable } from "eslint-scope";
import { types } from "node:util";
import { inspectFunction } from "../inspect/inspect-function.js";
import { isObject, ownValue } from "../own-value.js";
import type { ParsedScript } from "./parse-script.js";
import {
  chainOf,
  contains,
  initialiserOf,
  isClass,
  isFunction,
  isTopLevel,
  keyOf,
} from "./syntax.js";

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

/** False only if the expression cannot have given the value. Runs none of the user's code. */
export function couldGive(node: AnyNode | null | undefined, value: unknown): boolean {
  if (!node) return value === undefined;
  if (isObject(value) && types.isProxy(value)) return true;
  if (node.type === "Literal") return node.regex !== undefined || node.value === value;
  if (node.type === "ArrayExpression" && !node.elements.some(isSpread)) {
    const isSame = (it: AnyNode | null, index: number): boolean =>
      couldGive(it, ownValue(value, index));
    return ownValue(value, "length") === node.elements.length && node.elements.every(isSame);
  }
  if (node.type === "ObjectExpression" && node.properties.every((it) => isFixedKey(keyOf(it)))) {
    if (!isObject(value) || Reflect.ownKeys(value).length !== node.properties.length) return false;
    return node.properties.every(
      (it) => "value" in it && couldGive(it.value, ownValue(value, keyOf(it) ?? "")),
    );
  }
  if (node.type === "NewExpression" && node.arguments.length === 0) {
    const [name] = chainOf(node.callee).names;
    if (name === "Map" && types.isMap(value))
      return Reflect.get(Map.prototype, "size", value) === 0;
    if (name === "Set" && types.isSet(value))
      return Reflect.get(Set.prototype, "size", value) === 0;
  }
  if (isClass(node) && typeof value === "function") {
    const { privateFields } = inspectFunction(value);
    return node.body.body.every((member) => {
      if (member.type !== "PropertyDefinition" || !member.static || !member.value) return true;
      const { key } = member;
      if (key.type === "PrivateIdentifier")
        return couldGive(member.value, privateFields.get(`#${key.name}`));
      return member.computed || couldGive(member.value, ownValue(value, keyOf(member) ?? ""));
    });
  }
  return true;
}

function isSpread(node: AnyNode | null): boolean {
  return node?.type === "SpreadElement";
}

function isFixedKey(key: string | undefined): boolean {
  return key !== undefined && key !== "__proto__";
}

/** tsc writes `export const a = 1` as `exports.a = void 0`, then `exports.a = 1`. */
function assignedExports(parsed: ParsedScript): InitialState[] {
  const uses = parsed.nodes.filter(
    (node) =>
      node.type === "MemberExpression" &&
      parsed.textOf(node.object) === "exports" &&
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

function mayChangeAtLoad(parsed: ParsedScript, variable: Variable): boolean {
  const initialiser = initialiserOf(variable);
  const isPrimitive =
    variable.defs[0]?.type === "Variable" && (!initialiser || initialiser.type === "Literal");
  const uses = variable.references.filter((use) => !use.init && (use.isWrite() || !isPrimitive));
  return uses.some((use) => mayRunAtLoad(parsed, use, new Set([variable])));
}

function mayRunAtLoad(parsed: ParsedScript, use: Reference, seen: Set<Variable>): boolean {
  const node = use.identifier as AnyNode;
  const [parent] = parsed.ancestorsOf(node);
  if (!parent || use.init || isExporting(parsed, parent)) return false;
  const outermost = parsed
    .ancestorsOf(node)
    .findLast((at) => isClass(at) || (isFunction(at) && !isTopLevel(parsed, at)));
  if (!outermost) return true;
  const holder = outermost.type.endsWith("Declaration") ? outermost : parsed.parentOf(outermost);
  if (holder?.type === "CallExpression" && /^(forEach|map)$/.test(keyOf(holder.callee) ?? ""))
    return true;
  const [named] = holder ? parsed.scopes.getDeclaredVariables(holder as never) : [];
  if (!named || seen.has(named)) return false;
  seen.add(named);
  return named.references.some((it) => mayRunAtLoad(parsed, it, seen));
}

/** `export { a }`, `exports.a = a`, and tsx's `__name(a, "a")`. */
function isExporting(parsed: ParsedScript, node: AnyNode): boolean {
  return (
    node.type.startsWith("Export") ||
    /^(exports\.[\w$]+ = [\w$]+$|__name\()/.test(parsed.textOf(node))
  );
}

/** `let client;` that is later made from nothing that a caller gives: a worker makes its own. */
function isMadeOnDemand(parsed: ParsedScript, variable: Variable): boolean {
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
