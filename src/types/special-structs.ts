// Spark's types that cross in Arrow as structs, and arrive as those.
import type { DataType, SpatialKind, StructType } from "./data-type.js";

const listOf = (kind: "int" | "double"): DataType => ({
  kind: "array",
  element: { kind },
  containsNull: false,
});

/** MLlib's vector. */
export const VECTOR: StructType = {
  kind: "struct",
  special: { name: "vector" },
  fields: [
    { name: "type", type: { kind: "tinyint" }, nullable: false },
    { name: "size", type: { kind: "int" }, nullable: true },
    { name: "indices", type: listOf("int"), nullable: true },
    { name: "values", type: listOf("double"), nullable: true },
  ],
};

/** Spark's SRID for a column in which each value has its own. */
export const ANY_SRID = -1;

const SPATIAL_FIELDS: StructType["fields"] = [
  { name: "srid", type: { kind: "int" }, nullable: false },
  { name: "wkb", type: { kind: "binary" }, nullable: false },
];

export function spatialType(name: SpatialKind, srid: number): StructType {
  return { kind: "struct", special: { name, srid }, fields: SPATIAL_FIELDS };
}
