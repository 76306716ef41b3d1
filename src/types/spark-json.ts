import type { DataType, StructField } from "./data-type.js";
import { formatType } from "./format-ddl.js";
import { parseType } from "./parse-ddl.js";
import { unsupportedType } from "./unsupported-type.js";
import { wireType } from "./wire-type.js";

type TypeJson =
  | string
  | { type: "array"; elementType: TypeJson; containsNull: boolean }
  | { type: "map"; keyType: TypeJson; valueType: TypeJson; valueContainsNull: boolean }
  | { type: "struct"; fields: FieldJson[] }
  | { type: "udt"; sqlType: TypeJson };

interface FieldJson {
  name: string;
  type: TypeJson;
  nullable: boolean;
  metadata?: { comment?: string; __COLLATIONS?: Collations };
}

/** A field lists the collations within it by path: `{ "tags.element": "spark.UTF8_LCASE" }`. */
type Collations = Record<string, string>;

const JSON_NAMES: Partial<Record<DataType["kind"], string>> = {
  tinyint: "byte",
  smallint: "short",
  int: "integer",
  bigint: "long",
};

/** The JSON for `DataType.fromJson` of the type as it crosses in Arrow: see `wireType`. */
export function toSparkJson(type: DataType): string {
  return JSON.stringify(toJson(wireType(type)));
}

/** Reads `DataType.json`. A user-defined type gives its SQL type. */
export function fromSparkJson(json: string): DataType {
  return fromJson(JSON.parse(json) as TypeJson, "", {});
}

function toJson(type: DataType): TypeJson {
  switch (type.kind) {
    case "array":
      return { type: "array", elementType: toJson(type.element), containsNull: type.containsNull };
    case "map":
      return {
        type: "map",
        keyType: toJson(type.key),
        valueType: toJson(type.value),
        valueContainsNull: type.valueContainsNull,
      };
    case "struct":
      return {
        type: "struct",
        fields: type.fields.map(({ name, type, nullable }) => ({
          name,
          type: toJson(type),
          nullable,
          metadata: {},
        })),
      };
    default:
      return JSON_NAMES[type.kind] ?? formatType(type);
  }
}

function fromJson(json: TypeJson, path: string, collations: Collations): DataType {
  if (typeof json === "string") {
    const collation = Object.hasOwn(collations, path) ? collations[path].split(".").pop() : "";
    return fromName(collation ? `${json} collate ${collation}` : json);
  }
  switch (json.type) {
    case "array":
      return {
        kind: "array",
        element: fromJson(json.elementType, `${path}.element`, collations),
        containsNull: json.containsNull,
      };
    case "map":
      return {
        kind: "map",
        key: fromJson(json.keyType, `${path}.key`, collations),
        value: fromJson(json.valueType, `${path}.value`, collations),
        valueContainsNull: json.valueContainsNull,
      };
    case "struct":
      return { kind: "struct", fields: json.fields.map(fromFieldJson) };
    case "udt":
      return fromJson(json.sqlType, path, collations);
    default:
      throw unsupportedType((json as { type: string }).type);
  }
}

function fromFieldJson({ name, type, nullable, metadata }: FieldJson): StructField {
  const field = { name, type: fromJson(type, name, metadata?.__COLLATIONS ?? {}), nullable };
  return metadata?.comment === undefined ? field : { ...field, comment: metadata.comment };
}

/** Each name in Spark's JSON is also DDL. */
function fromName(name: string): DataType {
  try {
    return parseType(name);
  } catch {
    throw unsupportedType(name);
  }
}
