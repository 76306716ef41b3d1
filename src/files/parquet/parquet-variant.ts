import type { SchemaTree } from "hyparquet";
import { bufferOf } from "../../columns/bytes.js";
import { exactInteger, exactNumber } from "../../columns/read/variant-primitives.js";
import { decodeVariant } from "../../columns/read/variants.js";
import { Misfit } from "../../columns/value-mismatch.js";
import { SparkNodeError } from "../../errors.js";
import { memberKey, type Group, type ParquetColumn } from "./group.js";
import { parquetLeaf } from "./parquet-leaf.js";

/** Gives undefined for an object's field that the row lacks. */
type Rebuild = (stored: never, metadata: Buffer) => unknown;

const unchanged = <Value>(value: Value): Value => value;
const NO_REBASE = { day: unchanged, timestamp: unchanged, int96: unchanged };

/**
 * A variant, whole or shredded: what fits the file's `typed_value` is there, and the rest in
 * `value`.
 */
export function parquetVariant(node: SchemaTree): ParquetColumn {
  const rebuild = shredded(node);
  const metadata = keyOf(node, "metadata");
  return {
    type: { kind: "variant" },
    convert(group: Group) {
      try {
        return rebuild(group as never, bufferOf(group[metadata] as Uint8Array)) ?? null;
      } catch (error) {
        // So that the failure is told with its row and column.
        const isDamage = !(error instanceof SparkNodeError) || error.code === "ERR_PROTOCOL";
        return new Misfit(group[metadata], isDamage ? "It is damaged." : error.message);
      }
    },
  };
}

function shredded(node: SchemaTree): Rebuild {
  const [valueKey, typedKey] = [keyOf(node, "value"), keyOf(node, "typed_value")];
  const typedNode = node.children.find(({ element }) => element.name === "typed_value");
  const rebuildTyped = typedNode && typed(typedNode);
  return (group: Group | null, metadata) => {
    const [bytes, stored] = [group?.[valueKey] as Uint8Array | null, group?.[typedKey]];
    const rest = bytes == null ? undefined : decodeVariant(bufferOf(bytes), metadata);
    if (stored == null || !rebuildTyped) return rest;
    const value = rebuildTyped(stored as never, metadata);
    // Only an object has both: its shredded fields, and the others.
    return rest === undefined ? value : { ...(rest as object), ...(value as object) };
  };
}

function typed(node: SchemaTree): Rebuild {
  const { element, children } = node;
  if (element.type !== undefined) return primitive(parquetLeaf(element, NO_REBASE, undefined));
  if ((element.logical_type?.type ?? element.converted_type) === "LIST") {
    const item = shredded(children[0].children[0]);
    const only = memberKey(0);
    return (list: Record<string, Group[]>, metadata) =>
      list[only].map((wrapper) => item(wrapper[only] as never, metadata) ?? null);
  }
  const fields = children.map(
    (child, at) => [child.element.name, memberKey(at), shredded(child)] as const,
  );
  return (group: Group, metadata) =>
    Object.fromEntries(
      fields
        .map(([name, key, rebuild]) => [name, rebuild(group[key] as never, metadata)] as const)
        .filter(([, value]) => value !== undefined),
    );
}

/** Longs and decimals take the forms that they have inside any other variant. */
function primitive({ type, convert }: ParquetColumn): Rebuild {
  if (type.kind === "bigint") return exactInteger;
  if (type.kind !== "decimal") return convert;
  return (stored) => exactNumber(BigInt((convert(stored) as string).replace(".", "")), type.scale);
}

function keyOf({ children }: SchemaTree, name: string): string {
  return memberKey(children.findIndex(({ element }) => element.name === name));
}
