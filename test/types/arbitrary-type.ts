import fc from "fast-check";
import { parseType } from "../../src/types/parse-ddl.js";

/** The primitives that every Spark line can send. */
export const COMMON_PRIMITIVES = [
  "boolean",
  "tinyint",
  "smallint",
  "int",
  "bigint",
  "float",
  "double",
  "decimal(10,2)",
  "decimal(18,0)",
  "decimal(38,18)",
  "decimal(38,38)",
  "string",
  "binary",
  "date",
  "timestamp",
  "timestamp_ntz",
  "interval year to month",
  "interval day to second",
];

export const ALL_PRIMITIVES = [
  ...COMMON_PRIMITIVES,
  "void",
  "varchar(40)",
  "time(0)",
  "time",
  "time(9)",
  "interval",
  "variant",
];

const KEYS = ["string", "int", "bigint", "boolean", "date", "decimal(10,2)", "binary", "timestamp"];
const NAMES = ["a", "b", "__proto__", "constructor", "0", "two words", "`", "é😀", '"\\${x}'];

/** Types of the given primitives, nested up to `depth` levels. */
export function arbitraryType(primitives = ALL_PRIMITIVES, depth = 3) {
  const primitive = fc.constantFrom(...primitives).map(parseType);
  if (depth === 0) return primitive;
  const inner = arbitraryType(primitives, depth - 1);
  const field = fc.record(
    { name: fc.constantFrom(...NAMES), type: inner, nullable: fc.boolean() },
    { noNullPrototype: true },
  );
  return fc.oneof(
    primitive,
    inner.map((element) => ({ kind: "array", element, containsNull: true })),
    fc
      .tuple(fc.constantFrom(...KEYS).map(parseType), inner)
      .map(([key, value]) => ({ kind: "map", key, value, valueContainsNull: true })),
    fc
      .uniqueArray(field, { minLength: 1, maxLength: 3, selector: ({ name }) => name })
      .map((all) => ({
        kind: "struct",
        fields: all.map((one) => ({ ...one, nullable: one.nullable || one.type.kind === "void" })),
      })),
  );
}
