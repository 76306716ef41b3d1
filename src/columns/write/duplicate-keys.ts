import type { DataType } from "../../types/data-type.js";
import { Timestamp } from "../../types/timestamp.js";
import type { Offsets } from "../offsets.js";
import { isMap } from "./shapes.js";

export const DUPLICATE_KEY = "As that type it equals another key of its map: give each key once.";

/** Whether keys that differ in a Map could be equal in Spark, as 1 and 1n or two Dates can. */
export function mayCollide(type: DataType, keys: readonly unknown[]): boolean {
  switch (type.kind) {
    case "string":
    case "boolean":
    case "double":
      return false;
    case "tinyint":
    case "smallint":
    case "int":
    case "bigint":
      return keys.some((key) => typeof key !== typeof keys[0]);
    default:
      return true;
  }
}

/** The first entry whose key is already in its map, or -1. The keys are as `readColumn` gives. */
export function findDuplicateKey(keys: ArrayLike<unknown>, offsets: Offsets): number {
  for (let row = 0; row + 1 < offsets.length; row++) {
    if (offsets[row + 1] - offsets[row] < 2) continue;
    const seen = new Set<unknown>();
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      const key = keys[entry];
      const identity = typeof key === "object" ? contentOf(key) : key;
      if (seen.has(identity)) return entry;
      seen.add(identity);
    }
  }
  return -1;
}

/** The same text for values of one type just when they are equal. */
function contentOf(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Timestamp) return String(value.epochMicros);
  if (value instanceof Uint8Array) return `<${value.join()}>`;
  const parts = isMap(value) ? [...value] : Object.values(value);
  return `[${parts.map(contentOf).join()}]`;
}
