import type { SchemaTree } from "hyparquet";
import { bufferOf } from "../../columns/bytes.js";
import { decodeVariant } from "../../columns/read/variants.js";
import type { StructType } from "../../types/data-type.js";
import { unsupportedType } from "../../types/unsupported-type.js";
import { parquetLeaf, type ParquetColumn } from "./parquet-leaf.js";

type Group = Record<string, unknown>;

/** A node of a Parquet schema, as the format's rules for lists and maps read it. */
export function parquetColumn(node: SchemaTree): ParquetColumn {
  const single = singleValue(node);
  return node.element.repetition_type === "REPEATED" ? arrayOf(single) : single;
}

export function valueOf({ convert }: ParquetColumn, stored: unknown): unknown {
  return stored == null ? null : convert(stored as never);
}

function singleValue(node: SchemaTree): ParquetColumn {
  const { element, children } = node;
  if (children.length === 0) return parquetLeaf(element);
  const annotation = element.logical_type?.type ?? element.converted_type;
  const [child] = children;
  if (annotation === "VARIANT") return variant(node);
  if (annotation === "MAP" || annotation === "MAP_KEY_VALUE") return inside(child, mapOf(child));
  if (annotation !== "LIST") return struct(children);
  // In the standard layout a repeated group wraps each element. Older writers left that out.
  const isWrapper =
    child.children.length === 1 && !["array", `${element.name}_tuple`].includes(child.element.name);
  const [wrapped] = child.children;
  return inside(
    child,
    arrayOf(isWrapper ? inside(wrapped, parquetColumn(wrapped)) : singleValue(child)),
  );
}

/** Reads a group as its only child. */
function inside({ element }: SchemaTree, child: ParquetColumn): ParquetColumn {
  return { type: child.type, convert: (group: Group) => valueOf(child, group[element.name]) };
}

function arrayOf(element: ParquetColumn): ParquetColumn {
  return {
    type: { kind: "array", element: element.type, containsNull: true },
    convert: (items: unknown[]) => items.map((item) => valueOf(element, item)),
  };
}

function mapOf({ children }: SchemaTree): ParquetColumn {
  const [key, value] = children.map((child) => inside(child, parquetColumn(child)));
  return {
    type: { kind: "map", key: key.type, value: value.type, valueContainsNull: true },
    convert: (entries: Group[]) =>
      new Map(entries.map((entry) => [valueOf(key, entry), valueOf(value, entry)])),
  };
}

function struct(children: readonly SchemaTree[]): ParquetColumn {
  const members = children.map((child) => [child.element.name, parquetColumn(child)] as const);
  const fields: StructType["fields"] = members.map(([name, { type }]) => ({
    name,
    type,
    nullable: true,
  }));
  return {
    type: { kind: "struct", fields },
    convert: (group: Group) =>
      Object.fromEntries(members.map(([name, member]) => [name, valueOf(member, group[name])])),
  };
}

function variant({ element, children }: SchemaTree): ParquetColumn {
  if (children.length > 2) throw unsupportedType("Parquet shredded variant", element.name);
  return {
    type: { kind: "variant" },
    convert: ({ value, metadata }: Record<string, Uint8Array>) =>
      decodeVariant(bufferOf(value), bufferOf(metadata)),
  };
}
