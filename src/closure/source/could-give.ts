import type { AnyNode } from "acorn";
import { types } from "node:util";
import { inspectFunction } from "../../graph/inspect-function.js";
import { isObject, ownValue } from "../../graph/own-value.js";
import { chainOf, isClass, keyOf } from "../../modules/syntax/syntax.js";

/** False only if the expression cannot have given the value. Runs none of the user's code. */
export function couldGive(node: AnyNode | null | undefined, value: unknown): boolean {
  if (!node) return value === undefined;
  if (isObject(value) && types.isProxy(value)) return true;
  if (node.type === "UnaryExpression" && node.argument.type === "Literal") {
    // Minifiers write `!0` and `void 0`.
    const operand = node.argument.value;
    const results: Record<string, unknown> = {
      "-": -Number(operand),
      "!": !operand,
      void: undefined,
    };
    return (
      typeof value === "bigint" || !(node.operator in results) || results[node.operator] === value
    );
  }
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
