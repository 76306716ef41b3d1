import { formatDateTime } from "../../columns/read/iso-text.js";
import type { DataType } from "../../types/data-type.js";
import { microsPastMilli } from "../../types/timestamp.js";

const UNTYPED: DataType = { kind: "variant" };

/** A value that is not null, as one cell's text. Nested values are JSON. */
export function toText(value: unknown, type: DataType): string {
  if (value instanceof Uint8Array) return Buffer.from(value).toString("base64");
  if (value instanceof Date) return formatInstant(value);
  if (typeof value === "object") return toJson(value, type);
  return Object.is(value, -0) ? "-0" : `${value as string | number | bigint | boolean}`;
}

/** As in Spark's own JSON, longs and decimals keep every digit, and NaN is a string. */
export function toJson(value: unknown, type: DataType): string {
  if (value == null) return "null";
  if (Array.isArray(value)) {
    const element = type.kind === "array" ? type.element : UNTYPED;
    return `[${value.map((item) => toJson(item, element)).join(",")}]`;
  }
  if (value instanceof Map && type.kind === "map") {
    return jsonObject(Array.from(value, ([k, v]) => [toText(k, type.key), toJson(v, type.value)]));
  }
  if (typeof value === "object" && !(value instanceof Date || value instanceof Uint8Array)) {
    const fields =
      type.kind === "struct"
        ? type.fields
        : Object.keys(value).map((name) => ({ name, type: UNTYPED }));
    const record = value as Record<string, unknown>;
    return jsonObject(fields.map(({ name, type }) => [name, toJson(record[name], type)]));
  }
  const text = toText(value, type);
  return isNumeric(value, type) || typeof value === "boolean" ? text : JSON.stringify(text);
}

export function jsonObject(members: readonly (readonly [name: string, json: string])[]): string {
  return `{${members.map(([name, json]) => `${JSON.stringify(name)}:${json}`).join(",")}}`;
}

export function isNumeric(value: unknown, type: DataType): boolean {
  return type.kind === "decimal" || typeof value === "bigint" || Number.isFinite(value);
}

function formatInstant(date: Date): string {
  const seconds = Math.floor(date.getTime() / 1000);
  const micros = (date.getTime() - seconds * 1000) * 1000 + microsPastMilli(date);
  return `${formatDateTime(seconds, micros * 1000)}Z`;
}
