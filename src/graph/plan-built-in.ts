import { types } from "node:util";
import { Tag } from "../protocol/graph-format.js";
import { Timestamp } from "../types/timestamp.js";
import {
  fillElements,
  fillEntries,
  fillMembers,
  fillProperties,
  keysBeyondIndexes,
} from "./fill-object.js";
import type { Plan } from "./graph-writer.js";
import { bytesOf, Recipe } from "./recipe.js";
import { isObject, ownValue } from "./own-value.js";
import type { Place } from "./refusal.js";

const TYPED_ARRAY = Object.getPrototypeOf(Int8Array.prototype) as object;
const BOXES = new Set<unknown>([Number, String, Boolean, BigInt, Symbol].map((it) => it.prototype));

/**
 * How to copy an object whose nearest built-in prototype is `base`, if it can be. Its state is read
 * through `base`, so that nothing runs that a subclass overrides.
 */
export function planBuiltIn(place: Place, base: object): Plan | undefined {
  const value = place.value as object;
  if (Array.isArray(value)) return { make: Tag.array, fill: fillElements };
  if (types.isMap(value)) return { make: Tag.map, fill: fillEntries };
  if (types.isSet(value)) return { make: Tag.set, fill: fillMembers };
  if (types.isNativeError(value) || base === Error.prototype) return planError(place);

  const read = <Value>(key: PropertyKey): Value => Reflect.get(base, key, value) as Value;
  const call = (key: string): unknown => read<() => unknown>(key).call(value);
  const from = (make: Recipe, keys = (): PropertyKey[] => Reflect.ownKeys(value)): Plan => ({
    make,
    fill: (graph, it) => fillProperties(graph, it, keys(), base),
  });
  const type = ownValue(base, "constructor");

  if (types.isDate(value)) {
    const time = call("getTime");
    if (type !== Timestamp || Number.isNaN(time)) return from(construct(type, time));
    const micros = Reflect.get(base, "epochMicros", value) as bigint;
    return from(new Recipe("(type, micros) => type.fromEpochMicros(micros)", type, micros));
  }
  if (types.isRegExp(value)) return from(construct(type, read("source"), flagsOf(value)));
  if (types.isArrayBuffer(value) && !read("resizable")) {
    return from(new Recipe("(bytes) => bytes", bytesOf(new Uint8Array(value))));
  }
  if (ArrayBuffer.isView(value)) {
    const length = read<number>(types.isDataView(value) ? "byteLength" : "length");
    const [buffer, offset] = windowOf(type, read("buffer"), read("byteOffset"), length);
    const make =
      type === Buffer
        ? new Recipe(
            "(buffer, offset, length) => Buffer.from(buffer, offset, length)",
            buffer,
            offset,
            length,
          )
        : construct(type, buffer, offset, length);
    const isIndexed = Object.prototype.isPrototypeOf.call(TYPED_ARRAY, value);
    return from(make, isIndexed ? () => keysBeyondIndexes(value, length) : undefined);
  }
  if (BOXES.has(base) && types.isBoxedPrimitive(value))
    return from(new Recipe("Object", call("valueOf")));
  if (type === TextEncoder) return from(construct(type), () => Object.keys(value));
  if (type === URL || type === URLSearchParams)
    return from(construct(type, call("toString")), () => Object.keys(value));
  return undefined;
}

function construct(type: unknown, ...operands: unknown[]): Recipe {
  return new Recipe("(type, ...operands) => new type(...operands)", type, ...operands);
}

/** The `flags` getter would ask a subclass for each flag. */
function flagsOf(pattern: RegExp): string {
  return new RegExp(pattern).flags;
}

/** A small Buffer is a window on a pool that holds other Buffers' bytes, which must stay behind. */
function windowOf(
  type: unknown,
  buffer: ArrayBuffer,
  offset: number,
  length: number,
): [unknown, number] {
  const isPooled = isPool(buffer) ?? (type === Buffer && buffer.byteLength === Buffer.poolSize);
  return isPooled ? [bytesOf(new Uint8Array(buffer, offset, length)), 0] : [buffer, offset];
}

/** Node marks its pools, and from Node 21 tells of the mark. Their size differs between releases. */
function isPool(buffer: ArrayBuffer): boolean | undefined {
  const threads = process.getBuiltinModule("node:worker_threads") as {
    isMarkedAsUntransferable?: (value: object) => boolean;
  };
  return threads.isMarkedAsUntransferable?.(buffer);
}

const NATIVE_STACK: unknown = Reflect.get(
  Object.getOwnPropertyDescriptor(new Error(), "stack") ?? {},
  "get",
);

function planError(place: Place): Plan {
  const error = place.value as Error;
  // From Node 22, `stack` is an accessor of V8's own.
  const getter: unknown = Reflect.get(Object.getOwnPropertyDescriptor(error, "stack") ?? {}, "get");
  const hasNativeStack = isObject(getter) && getter === NATIVE_STACK;
  const keys = Reflect.ownKeys(error).filter((key) => key !== "stack" || !hasNativeStack);
  return {
    make: new Recipe(
      "(stack) => Object.assign(new Error(), { stack })",
      hasNativeStack ? error.stack : undefined,
    ),
    fill: (graph, it) => fillProperties(graph, it, keys, Error.prototype),
  };
}

/** As in "an instance of Map". */
export function instanceName(prototype: object): string {
  const name =
    ownValue(ownValue(prototype, "constructor"), "name") ?? ownValue(prototype, Symbol.toStringTag);
  return typeof name === "string" && name !== ""
    ? `an instance of ${name}`
    : "an instance of a class";
}
