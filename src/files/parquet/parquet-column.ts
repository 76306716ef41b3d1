import type { SchemaTree } from "hyparquet";
import type { DataType, StructType } from "../../types/data-type.js";
import { memberKey, valueOf, type Group, type ParquetColumn } from "./group.js";
import { parquetLeaf } from "./parquet-leaf.js";
import { parquetVariant } from "./parquet-variant.js";
import type { Rebase } from "./spark-footer.js";

/** The type that Spark wrote the node from, if it did, and how the file counts days. */
interface Origin {
  readonly type: DataType | undefined;
  readonly rebase: Rebase;
}

const NO_VALUES: ParquetColumn = { type: { kind: "void" }, convert: () => null };

/** A node of a Parquet schema, as the format's rules for lists and maps read it. */
export function parquetColumn(node: SchemaTree, origin: Origin): ParquetColumn {
  if (node.element.repetition_type !== "REPEATED") return singleValue(node, origin);
  return arrayOf(singleValue(node, elementOf(origin)));
}

function singleValue(node: SchemaTree, origin: Origin): ParquetColumn {
  const { element, children } = node;
  const annotation = element.logical_type?.type ?? element.converted_type;
  if (element.type !== undefined) return parquetLeaf(element, origin.rebase, origin.type);
  const [child] = children;
  if (annotation === "VARIANT" || origin.type?.kind === "variant") return parquetVariant(node);
  if (annotation === "MAP" || annotation === "MAP_KEY_VALUE")
    return member(0, mapOf(child, origin));
  if (annotation !== "LIST") return struct(children, origin);
  // In the standard layout a repeated group wraps each element. Older writers left that out.
  const isWrapper =
    child.children.length === 1 && !["array", `${element.name}_tuple`].includes(child.element.name);
  const item = isWrapper
    ? member(0, parquetColumn(child.children[0], elementOf(origin)))
    : singleValue(child, elementOf(origin));
  return member(0, arrayOf(item));
}

function elementOf({ type, rebase }: Origin): Origin {
  return { type: type?.kind === "array" ? type.element : undefined, rebase };
}

/** Reads a group as one of its children. */
function member(index: number, child: ParquetColumn): ParquetColumn {
  const key = memberKey(index);
  return { type: child.type, convert: (group: Group) => valueOf(child, group[key]) };
}

function arrayOf(element: ParquetColumn): ParquetColumn {
  return {
    type: { kind: "array", element: element.type, containsNull: true },
    convert: (items: unknown[]) => items.map((item) => valueOf(element, item)),
  };
}

/** The format lets a map leave out its values. */
function mapOf({ children }: SchemaTree, { type, rebase }: Origin): ParquetColumn {
  const types = type?.kind === "map" ? [type.key, type.value] : [];
  const [key, value = NO_VALUES] = children.map((child, at) =>
    member(at, parquetColumn(child, { type: types[at], rebase })),
  );
  return {
    type: { kind: "map", key: key.type, value: value.type, valueContainsNull: true },
    convert: (entries: Group[]) =>
      new Map(entries.map((entry) => [valueOf(key, entry), valueOf(value, entry)])),
  };
}

function struct(children: readonly SchemaTree[], { type, rebase }: Origin): ParquetColumn {
  const written = type?.kind === "struct" ? type.fields : [];
  const members = children.map((child, at) => {
    const { name } = child.element;
    const origin = { type: written.find((field) => field.name === name)?.type, rebase };
    return [name, member(at, parquetColumn(child, origin))] as const;
  });
  const fields: StructType["fields"] = members.map(([name, { type }]) => ({
    name,
    type,
    nullable: true,
  }));
  return {
    type: { kind: "struct", fields },
    convert: (group: Group) =>
      Object.fromEntries(members.map(([name, column]) => [name, valueOf(column, group)])),
  };
}
