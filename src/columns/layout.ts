import type { DataType, StructField } from "../types/data-type.js";

/**
 * What follows the validity bitmap in a type's Arrow buffers. A number is the bytes in each value;
 * "bytes" is offsets and data; "list" is offsets into one child; "none" lacks even the bitmap.
 */
export type Layout = number | "bits" | "bytes" | "list" | "struct" | "none";

export const LAYOUTS: Readonly<Record<DataType["kind"], Layout>> = {
  void: "none",
  boolean: "bits",
  tinyint: 1,
  smallint: 2,
  int: 4,
  bigint: 8,
  float: 4,
  double: 8,
  decimal: 16,
  string: "bytes",
  char: "bytes",
  varchar: "bytes",
  binary: "bytes",
  date: 4,
  timestamp: 8,
  timestamp_ntz: 8,
  time: 8,
  year_month_interval: 4,
  day_time_interval: 8,
  calendar_interval: 16,
  array: "list",
  map: "list",
  struct: "struct",
  variant: "struct",
};

const VARIANT_FIELDS: readonly StructField[] = [
  { name: "value", type: { kind: "binary" }, nullable: false },
  { name: "metadata", type: { kind: "binary" }, nullable: false },
];

/** The children of a type's column, under the names that Spark gives them. */
export function childFields(type: DataType): readonly StructField[] {
  switch (type.kind) {
    case "array":
      return [{ name: "element", type: type.element, nullable: type.containsNull }];
    case "map": {
      const fields = [
        { name: "key", type: type.key, nullable: false },
        { name: "value", type: type.value, nullable: type.valueContainsNull },
      ];
      return [{ name: "entries", type: { kind: "struct", fields }, nullable: false }];
    }
    case "struct":
      return type.fields;
    case "variant":
      return VARIANT_FIELDS;
    default:
      return [];
  }
}
