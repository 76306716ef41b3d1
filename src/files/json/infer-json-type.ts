import type { DataType } from "../../types/data-type.js";
import { numberType } from "../text/number-type.js";
import { isJsonObject, JsonNumber, type Json, type JsonObject } from "./json-parser.js";

/** Objects with more names than this between them are dictionaries, and stay as they are. */
const MAX_STRUCT_FIELDS = 1000;

/** Values of several kinds make a variant, in which each stays what it is. */
export function inferJsonType(all: readonly Json[]): DataType {
  const values = all.filter((value) => value !== null);
  if (values.length === 0) return { kind: "variant" };
  if (values.every((value) => typeof value === "string")) return { kind: "string" };
  if (values.every((value) => typeof value === "boolean")) return { kind: "boolean" };
  if (values.every((value) => value instanceof JsonNumber)) {
    return numberType(values.map(({ text }) => text));
  }
  if (values.every((value) => Array.isArray(value))) {
    return { kind: "array", element: inferJsonType(values.flat()), containsNull: true };
  }
  const members = values.every(isJsonObject) ? membersByName(values) : undefined;
  if (!members?.size || members.size > MAX_STRUCT_FIELDS) return { kind: "variant" };
  const fields = Array.from(members, ([name, own]) => ({
    name,
    type: inferJsonType(own),
    nullable: true,
  }));
  return { kind: "struct", fields };
}

/** The values under each name, in the order that the names first appear. */
export function membersByName(objects: readonly JsonObject[]): Map<string, Json[]> {
  const members = new Map<string, Json[]>();
  for (const [name, value] of objects.flatMap((object) => Object.entries(object))) {
    if (!members.get(name)?.push(value)) members.set(name, [value]);
  }
  return members;
}
