import type { DataType, SpatialKind, StructField, StructType } from "./data-type.js";
import { formatType } from "./format-ddl.js";
import { parseType } from "./parse-ddl.js";
import { nameOfSrid, sridOfName } from "./reference-systems.js";
import { spatialType } from "./special-structs.js";
import { unsupportedType } from "./unsupported-type.js";
import { wireType } from "./wire-type.js";

type TypeJson =
  | string
  | { type: "array"; elementType: TypeJson; containsNull: boolean }
  | { type: "map"; keyType: TypeJson; valueType: TypeJson; valueContainsNull: boolean }
  | { type: "struct"; fields: FieldJson[] }
  | { type: "udt"; class?: string; pyClass?: string; sqlType: TypeJson };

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

/**
 * For a type with a collation in it, the JSON of a struct that has it as its one field. Spark 4.0.0
 * reads a collation only from a field's metadata, which Spark 3.5 would pass over in silence.
 */
export function toCollatedSparkJson(type: DataType): string | undefined {
  let isCollated = false;
  const structJson = (fields: readonly StructField[]): TypeJson => ({
    type: "struct",
    fields: fields.map(({ name, type, nullable }) => {
      const collations: [string, string][] = [];
      const json = fieldTypeJson(type, name, collations);
      isCollated ||= collations.length > 0;
      const metadata = collations.length ? { __COLLATIONS: Object.fromEntries(collations) } : {};
      return { name, type: json, nullable, metadata };
    }),
  });
  const fieldTypeJson = (type: DataType, path: string, found: [string, string][]): TypeJson => {
    const inner = (part: DataType, name: string): TypeJson =>
      fieldTypeJson(part, `${path}.${name}`, found);
    if (type.kind === "struct" && !type.special) return structJson(type.fields);
    if (type.kind !== "string" || !type.collation) return toJson(type, inner);
    const provider = type.collation.startsWith("UTF8_") ? "spark" : "icu";
    found.push([path, `${provider}.${type.collation}`]);
    return "string";
  };
  const json = structJson([{ name: "value", type: wireType(type), nullable: true }]);
  return isCollated ? JSON.stringify(json) : undefined;
}

/** Reads `DataType.json`. A user-defined type gives its SQL type. */
export function fromSparkJson(json: string): DataType {
  return fromJson(JSON.parse(json) as TypeJson, "", {});
}

function toJson(
  type: DataType,
  inner: (part: DataType, name: string) => TypeJson = (part) => toJson(part),
): TypeJson {
  switch (type.kind) {
    case "array":
      return {
        type: "array",
        elementType: inner(type.element, "element"),
        containsNull: type.containsNull,
      };
    case "map":
      return {
        type: "map",
        keyType: inner(type.key, "key"),
        valueType: inner(type.value, "value"),
        valueContainsNull: type.valueContainsNull,
      };
    case "struct":
      if (type.special) return specialJson(type.special, type.fields);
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

function specialJson(
  special: NonNullable<StructType["special"]>,
  fields: readonly StructField[],
): TypeJson {
  if (special.name !== "vector") {
    const edges = special.name === "geography" ? ", SPHERICAL" : "";
    return `${special.name}(${nameOfSrid(special.srid)}${edges})`;
  }
  return {
    type: "udt",
    class: "org.apache.spark.ml.linalg.VectorUDT",
    pyClass: "pyspark.ml.linalg.VectorUDT",
    sqlType: toJson({ kind: "struct", fields }),
  };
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

/** Each name in Spark's JSON is also DDL, once a reference system in it is a number. */
function fromName(name: string): DataType {
  const [, kind, system] = /^(geometry|geography)\((\w+:\w+)/.exec(name) ?? [];
  const srid = kind ? sridOfName(system) : undefined;
  if (srid !== undefined) return spatialType(kind as SpatialKind, srid);
  try {
    return parseType(name);
  } catch {
    throw unsupportedType(name);
  }
}
