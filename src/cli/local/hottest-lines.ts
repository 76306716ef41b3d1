import type { Profiler } from "node:inspector";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { ownerOf } from "../../modules/owner.js";

const LINES_SHOWN = 10;

/** The lines of the user's code, and the packages, that took the most time. */
export function hottestLines({ nodes }: Profiler.Profile): string {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const ticks = new Map<string, number>();
  const add = (place: string, count: number): void =>
    void ticks.set(place, (ticks.get(place) ?? 0) + count);
  // Time in Node's own code, or in a pattern, counts for the nearest function that called it.
  const queue: [Profiler.ProfileNode, string][] = [
    [nodes[0], "(spark-node, Node and garbage collection)"],
  ];
  for (const [{ callFrame, hitCount = 0, positionTicks = [], children = [] }, caller] of queue) {
    const { url, lineNumber, functionName } = callFrame;
    const file = url.startsWith("file:") ? fileURLToPath(url) : url;
    const isUsers =
      /\.[cm]?[jt]sx?$/.test(file) &&
      !/^(node:|spark-node-bundle-)/.test(file) &&
      ownerOf(file) !== "spark-node";
    const at = (line: number): string =>
      `${relative(".", file)}:${line}${functionName ? ` ${functionName}` : ""}`;
    if (isUsers && positionTicks.length > 0)
      for (const it of positionTicks) add(at(it.line), it.ticks);
    else if (functionName !== "(idle)") add(isUsers ? at(lineNumber + 1) : caller, hitCount);
    for (const id of children)
      queue.push([byId.get(id) as Profiler.ProfileNode, isUsers ? at(lineNumber + 1) : caller]);
  }
  const total = [...ticks.values()].reduce((sum, count) => sum + count, 0);
  const hottest = [...ticks]
    .filter(([, count]) => count > 0)
    .sort(([, a], [, b]) => b - a)
    .slice(0, LINES_SHOWN);
  return hottest
    .map(([place, count]) => `${((100 * count) / total).toFixed(1).padStart(6)}%  ${place}`)
    .join("\n");
}
