import type { DataType } from "../../types/data-type.js";
import { bitRuns } from "./run-lengths.js";
import { Stream, type OrcType, type Stripe } from "./orc-file.js";
import { integersOf, Kind, orcLeaf, type OrcColumn } from "./orc-leaf.js";

/** `name` is the top column's, for errors. */
export function orcColumn(node: OrcType, name: string, isHybrid: boolean): OrcColumn {
  const children = node.children.map((child) => orcColumn(child, name, isHybrid));
  const { type, open } = container(node, children) ?? orcLeaf(node, name, isHybrid);
  return {
    type,
    // No stream has anything for a null, its children's included.
    open(stripe) {
      const next = open(stripe);
      const present = stripe.stream(node.id, Stream.present);
      if (present.isAtEnd) return next;
      const isPresent = bitRuns(present);
      return () => (isPresent() ? next() : null);
    },
  };
}

function container(node: OrcType, children: readonly OrcColumn[]): OrcColumn | undefined {
  const [first, second] = children.map(({ type }) => type);
  const repeated = (stripe: Stripe, item: () => unknown): (() => unknown[]) => {
    const nextLength = integersOf(stripe, node, Stream.length, false);
    return () => Array.from({ length: Number(nextLength()) }, item);
  };
  if (node.kind === Kind.list) {
    return {
      type: { kind: "array", element: first, containsNull: true },
      open: (stripe) => repeated(stripe, children[0].open(stripe)),
    };
  }
  if (node.kind === Kind.map) {
    return {
      type: { kind: "map", key: first, value: second, valueContainsNull: true },
      open(stripe) {
        const [key, value] = children.map((child) => child.open(stripe));
        const entries = repeated(stripe, () => [key(), value()]);
        return () => new Map(entries() as [unknown, unknown][]);
      },
    };
  }
  if (node.kind !== Kind.struct) return undefined;
  const fields = children.map(({ type }, at) => ({ name: node.names[at], type, nullable: true }));
  return {
    type: { kind: "struct", fields } satisfies DataType,
    open(stripe) {
      const members = children.map((child) => child.open(stripe));
      return () => Object.fromEntries(members.map((next, at) => [node.names[at], next()]));
    },
  };
}
