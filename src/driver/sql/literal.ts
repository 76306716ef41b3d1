import { types } from "node:util";
import { isPlainObject } from "../../columns/write/shapes.js";
import type { DecimalLike } from "../../types/ddl-types.js";
import { microsPastMilli } from "../../types/timestamp.js";
import { isInt, type JavaValue } from "../gateway/codec.js";
import type { Gateway } from "../gateway/gateway.js";
import { invalidArgument } from "../invalid-argument.js";

/** A value that `lit` or a SQL parameter takes. */
export type Literal =
  | null
  | boolean
  | string
  | number
  | bigint
  | Date
  | Uint8Array
  | DecimalLike
  | readonly Literal[]
  | ReadonlyMap<Literal, Literal>
  | { readonly [field: string]: Literal };

export const FUNCTIONS_CLASS = "org.apache.spark.sql.functions";
const MAX_DEPTH = 100;

/** Checks and copies a value now. The result makes it in a JVM, in a form that `lit` takes. */
export function javaValueOf(value: unknown, depth = 0): (gateway: Gateway) => JavaValue {
  if (depth > MAX_DEPTH) {
    throw invalidArgument(`A literal can be nested ${MAX_DEPTH} deep, with no cycle`, value);
  }
  if (types.isDate(value)) return instantOf(value);
  const compound = compoundOf(value);
  if (!compound) return constant(scalarOf(value));
  const parts = compound.parts.map((part) => javaValueOf(part, depth + 1));
  return (gateway) => {
    const builtIns = gateway.class(FUNCTIONS_CLASS);
    const columns = parts.map((part) => builtIns.call("lit", part(gateway)));
    return builtIns.call(compound.builtIn, gateway.seq(columns));
  };
}

function compoundOf(value: unknown): { builtIn: string; parts: unknown[] } | undefined {
  if (Array.isArray(value)) return { builtIn: "array", parts: [...(value as unknown[])] };
  if (types.isMap(value)) return { builtIn: "map", parts: [...value].flat() };
  if (!isPlainObject(value)) return undefined;
  return { builtIn: "named_struct", parts: Object.entries(value).flat() };
}

function scalarOf(value: unknown): JavaValue {
  if (value === null || typeof value === "boolean" || typeof value === "string") return value;
  if (typeof value === "number") {
    return isInt(value) || !Number.isSafeInteger(value) || value === 0 ? value : BigInt(value);
  }
  if (typeof value === "bigint") {
    return BigInt.asIntN(64, value) === value ? value : { decimal: String(value) };
  }
  if (types.isUint8Array(value)) return Uint8Array.from(value);
  const decimal: Partial<DecimalLike> | undefined = value;
  const digits: unknown = decimal?.toExponential?.();
  if (typeof digits === "string" && /^-?\d(\.\d+)?e[+-]\d\d?$/.test(digits))
    return { decimal: digits };
  throw invalidArgument(
    "A literal is null, a boolean, string, number, bigint, Date, Uint8Array or finite decimal, " +
      "or an array, Map or plain object of those",
    value,
  );
}

function constant(value: JavaValue): () => JavaValue {
  return () => value;
}

function instantOf(date: Date): (gateway: Gateway) => JavaValue {
  if (Number.isNaN(date.getTime())) throw invalidArgument("A literal needs a valid Date", date);
  const [millis, nanos] = [BigInt(date.getTime()), BigInt(microsPastMilli(date) * 1000)];
  return (gateway) =>
    gateway.class("java.time.Instant").call("ofEpochMilli", millis).call("plusNanos", nanos);
}
