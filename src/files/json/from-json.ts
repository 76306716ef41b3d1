import { Misfit } from "../../columns/value-mismatch.js";
import type { DataType } from "../../types/data-type.js";
import { fitsDouble } from "../text/number-type.js";
import { isTextType, parseText } from "../text/parse-text.js";
import {
  entriesAsWritten,
  isJsonObject,
  JsonNumber,
  type Json,
  type JsonObject,
} from "./json-parser.js";

const UNTYPED: DataType = { kind: "variant" };
const DOUBLE: DataType = { kind: "double" };

/**
 * A JSON value as a value of the type. What has the wrong shape is left for its writer to refuse.
 */
export function fromJson(value: Json, type: DataType, isInferred: boolean): unknown {
  if (value === null) return null;
  if (Array.isArray(value)) {
    const isVector = type.kind === "struct" && type.special?.name === "vector";
    const element = type.kind === "array" ? type.element : isVector ? DOUBLE : UNTYPED;
    return value.map((item) => fromJson(item, element, isInferred));
  }
  if (isJsonObject(value)) return fromObject(value, type, isInferred);
  if (type.kind === "variant") return value instanceof JsonNumber ? untypedNumber(value) : value;
  if (value instanceof JsonNumber) return parseText(value.text, type, isInferred);
  if (isInferred) return value;
  return typeof value === "string" || isTextType(type) ? parseText(`${value}`, type, false) : value;
}

function fromObject(object: JsonObject, type: DataType, isInferred: boolean): unknown {
  const entries = entriesAsWritten(object);
  if (type.kind === "map") {
    return new Map(
      entries.map(([key, value]) => [
        parseText(key, type.key, isInferred),
        fromJson(value, type.value, isInferred),
      ]),
    );
  }
  const fields = type.kind === "struct" ? type.fields : [];
  const typeOf = (key: string): DataType =>
    fields.find(({ name }) => name === key)?.type ?? UNTYPED;
  return Object.fromEntries(
    entries.map(([key, value]) => [key, fromJson(value, typeOf(key), isInferred)]),
  );
}

function untypedNumber({ text }: JsonNumber): unknown {
  if (/^-?\d{1,38}$/.test(text) && !Number.isSafeInteger(Number(text))) return BigInt(text);
  if (fitsDouble(text)) return Number(text);
  return new Misfit(text, "A double would round it: declare it as a decimal or a string.");
}
