import { types } from "node:util";
import { isRecord } from "../../columns/write/shapes.js";
import { MAX_TYPE_DEPTH, type DataType, type StructField } from "../../types/data-type.js";
import { Timestamp } from "../../types/timestamp.js";

/**
 * A copy of the changeable parts of a result, each of which `visit` sees. What does not fit `type`
 * is left as it is, for the writer to refuse.
 */
export function copyResult(
  type: DataType,
  result: unknown,
  visit?: (part: object) => void,
): unknown {
  const ancestors = new Set<object>();
  const copy = (type: DataType, value: unknown): unknown => {
    if (typeof value !== "object" || value === null) return value;
    if (ancestors.has(value) || ancestors.size > MAX_TYPE_DEPTH) return value;
    ancestors.add(value);
    const copied = copyObject(type, value, copy);
    ancestors.delete(value);
    if (copied !== value) visit?.(value);
    return copied;
  };
  return copy(type, result);
}

type Copy = (type: DataType, value: unknown) => unknown;

/** A variant's parts are variants, so where the type names no part's type, it stands in for it. */
function copyObject(type: DataType, value: object, copy: Copy): unknown {
  if (types.isTypedArray(value)) return Uint8Array.prototype.slice.call(value);
  if (types.isDate(value)) return copyDate(value);
  if (Array.isArray(value)) {
    return Array.from(value, (element) =>
      copy(type.kind === "array" ? type.element : type, element),
    );
  }
  const [keyType, valueType] = type.kind === "map" ? [type.key, type.value] : [type, type];
  if (types.isMap(value)) {
    return new Map(Array.from(value, ([k, v]) => [copy(keyType, k), copy(valueType, v)]));
  }
  if (type.kind === "struct") return isRecord(value) ? copyStruct(type.fields, value, copy) : value;
  const prototype: unknown = Object.getPrototypeOf(value);
  if (prototype !== Object.prototype && prototype !== null) return value;
  return Object.fromEntries(Object.entries(value).map(([k, v]) => [k, copy(valueType, v)]));
}

function copyDate(date: Date): Date {
  const time = date.getTime();
  const hasMicros = date instanceof Timestamp && !Number.isNaN(time);
  return hasMicros ? Timestamp.fromEpochMicros(date.epochMicros) : new Date(time);
}

/** A declared field may be a getter of the user's class. An undeclared one must still be seen. */
function copyStruct(
  fields: readonly StructField[],
  value: Record<string, unknown>,
  copy: Copy,
): object {
  const declared = fields
    .filter(({ name }) => Object.hasOwn(value, name) || !(name in Object.prototype))
    .map(({ name, type }): [string, unknown] => [name, copy(type, value[name])]);
  return Object.fromEntries([...Object.entries(value), ...declared]);
}
