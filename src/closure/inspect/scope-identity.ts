import { constants } from "node:buffer";
import { getHeapSnapshot, getHeapStatistics } from "node:v8";

/** A function, and a variable that it has from an enclosing scope. */
export interface VariableUse {
  readonly fn: object;
  readonly name: string;
}

interface Snapshot {
  snapshot: { meta: { node_fields: string[]; edge_types: [string[]] } };
  nodes: number[];
  edges: number[];
  strings: string[];
}

/** A snapshot takes about a second, and as much memory again, for each 30 MB of small objects. */
const MAX_HEAP_BYTES = 512 * 2 ** 20;
const EDGE_FIELDS = 3;

/** The property by which the functions are found in the snapshot. */
const MARKER = "sparkNodeScopeProbe";
const probe: Record<string, object[]> = {};

/**
 * A number for each use, equal where the variable is the very same one. The inspector shows only
 * copies of scopes, so two calls of a factory look alike to it; a heap snapshot tells them apart.
 * Gives undefined when the heap is too large.
 */
export function identifyScopes(uses: readonly VariableUse[]): number[] | undefined {
  probe[MARKER] = uses.map(({ fn }) => fn);
  const heap = takeSnapshot();
  delete probe[MARKER];
  if (!heap) return undefined;
  const functions = heap.edgesOf(heap.targetOfProperty(MARKER));
  return uses.map(({ name }, index) => {
    let context = heap.edgesOf(functions.get(`element ${index}`)).get("internal context");
    while (context !== undefined) {
      const edges = heap.edgesOf(context);
      const declared = heap.namesBelow(edges.get("internal scope_info"));
      if (edges.has(`context ${name}`) || declared.includes(name)) return context;
      context = edges.get("internal previous");
    }
    return NaN;
  });
}

function takeSnapshot(): Heap | undefined {
  if (getHeapStatistics().used_heap_size > MAX_HEAP_BYTES) return undefined;
  const stream = getHeapSnapshot();
  const chunks: Buffer[] = [];
  for (let chunk: unknown; (chunk = stream.read()) !== null;) chunks.push(chunk as Buffer);
  const json = Buffer.concat(chunks);
  if (json.length > constants.MAX_STRING_LENGTH) return undefined;
  return new Heap(JSON.parse(json.toString()) as Snapshot);
}

/** A node is its offset in `nodes`. Its edges follow those of the nodes before it. */
class Heap {
  readonly #heap: Snapshot;
  readonly #fields: string[];
  readonly #firstEdges = [0];

  constructor(heap: Snapshot) {
    this.#heap = heap;
    this.#fields = heap.snapshot.meta.node_fields;
    const { nodes } = heap;
    let edge = 0;
    for (
      let at = this.#fields.indexOf("edge_count");
      at < nodes.length;
      at += this.#fields.length
    ) {
      this.#firstEdges.push((edge += nodes[at] * EDGE_FIELDS));
    }
  }

  /** The nodes that `node` points to, by the edge's type and name. */
  edgesOf(node: number | undefined): Map<string, number> {
    const targets = new Map<string, number>();
    if (node === undefined) return targets;
    const { edges, strings, snapshot } = this.#heap;
    const index = node / this.#fields.length;
    for (let at = this.#firstEdges[index]; at < this.#firstEdges[index + 1]; at += EDGE_FIELDS) {
      const type = snapshot.meta.edge_types[0][edges[at]];
      const isNumbered = type === "element" || type === "hidden";
      targets.set(`${type} ${isNumbered ? edges[at + 1] : strings[edges[at + 1]]}`, edges[at + 2]);
    }
    return targets;
  }

  namesBelow(node: number | undefined): string[] {
    const nameAt = this.#fields.indexOf("name");
    const { nodes, strings } = this.#heap;
    return Array.from(this.edgesOf(node).values(), (target) => strings[nodes[target + nameAt]]);
  }

  targetOfProperty(name: string): number | undefined {
    const { edges, strings, snapshot } = this.#heap;
    const property = snapshot.meta.edge_types[0].indexOf("property");
    for (let at = 0; at < edges.length; at += EDGE_FIELDS) {
      if (edges[at] === property && strings[edges[at + 1]] === name) return edges[at + 2];
    }
    return undefined;
  }
}
