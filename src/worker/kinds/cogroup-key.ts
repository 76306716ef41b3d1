import type { StructField } from "../../types/data-type.js";

type Row = Record<string, unknown>;

/**
 * A key that only the right side has, under the left side's names like every other. Its own names
 * still read, for functions that were written against them, but are not listed.
 */
export function namedAsLeft(
  key: Row,
  left: readonly StructField[],
  right: readonly StructField[],
): Row {
  if (left.every(({ name }, at) => name === right[at].name)) return key;
  const renamed = Object.fromEntries(left.map(({ name }, at) => [name, key[right[at].name]]));
  for (const { name } of right) {
    if (!Object.hasOwn(renamed, name)) Object.defineProperty(renamed, name, { value: key[name] });
  }
  return renamed;
}
