import type { FileMetaData, SchemaElement, SchemaTree } from "hyparquet";
import type { DataType } from "../../types/data-type.js";

/** A Spark type, and the way to its values from what hyparquet reads of `asPlainGroups`. */
export interface ParquetColumn {
  readonly type: DataType;
  /** Never given null. */
  readonly convert: (stored: never) => unknown;
}

const BYTES = "FIXED_LEN_BYTE_ARRAY" as const;

/** A group's children, by `memberKey`. */
export type Group = Record<string, unknown>;

export function memberKey(index: number): string {
  return `m${index}`;
}

export function valueOf({ convert }: ParquetColumn, stored: unknown): unknown {
  return stored == null ? null : convert(stored as never);
}

/**
 * The metadata with no annotations, and with positions for names. Told of the types, hyparquet
 * makes doubles of decimals and strings of a map's keys. It also loses a field named __proto__,
 * takes one named a.b for the field b of a, and loses the day of an INT96 that is before 4713 BC.
 */
export function asPlainGroups(metadata: FileMetaData, root: SchemaTree): FileMetaData {
  const schema: SchemaElement[] = [];
  const leafPaths: string[][] = [];
  const visit = ({ element, children }: SchemaTree, path: string[]): void => {
    const name = path.at(-1) ?? "root";
    const bare = { ...element, name, converted_type: undefined, logical_type: undefined };
    schema.push(element.type === "INT96" ? { ...bare, type: BYTES, type_length: 12 } : bare);
    if (element.type !== undefined && children.length === 0) leafPaths.push(path);
    children.forEach((child, at) => visit(child, [...path, memberKey(at)]));
  };
  visit(root, []);
  // A row group has a chunk for each leaf, in the schema's order.
  const groups = metadata.row_groups.map((group) => ({
    ...group,
    columns: group.columns.map(({ meta_data: own, ...chunk }, at) => ({
      ...chunk,
      meta_data: own && {
        ...own,
        type: own.type === "INT96" ? BYTES : own.type,
        path_in_schema: leafPaths[at],
      },
    })),
  }));
  return { ...metadata, schema, row_groups: groups };
}
