import type { Profiler, Session } from "node:inspector";
import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { SourceFinder, withoutWorkersFolder } from "../code/user-stack.js";

/** Samples this process from now on. */
export class CpuProfile {
  readonly #session: Session = new (process.getBuiltinModule("node:inspector").Session)();

  constructor() {
    this.#session.connect();
    this.#session.post("Profiler.enable");
    this.#session.post("Profiler.start");
  }

  /** What Chrome's tools open as a .cpuprofile, with bundles' code at its places in the user's files. */
  stop(): Profiler.Profile {
    let profile: Profiler.Profile | undefined;
    // The inspector answers its own thread at once.
    this.#session.post("Profiler.stop", (_error, answer) => (profile = answer.profile));
    this.#session.disconnect();
    const finder = new SourceFinder();
    const { nodes, ...rest } = profile as Profiler.Profile;
    return { ...rest, nodes: nodes.map((node) => inSource(node, finder)) };
  }
}

function inSource(node: Profiler.ProfileNode, finder: SourceFinder): Profiler.ProfileNode {
  const { callFrame, positionTicks = [] } = node;
  const { url, lineNumber, columnNumber } = callFrame;
  const place = finder.find(url, lineNumber, columnNumber);
  if (!place) return { ...node, callFrame: { ...callFrame, url: withoutWorkersFolder(url) } };

  // V8 counts these lines from 1, and gives no column.
  const ticksByLine = new Map<number, number>();
  for (const { line, ticks } of positionTicks) {
    const found = finder.find(url, line - 1, Number.MAX_SAFE_INTEGER);
    const first = finder.find(url, line - 1, line - 1 === lineNumber ? columnNumber : 0) ?? found;
    const own = (first?.file === place.file ? first : place).line + 1;
    ticksByLine.set(own, (ticksByLine.get(own) ?? 0) + ticks);
  }
  const file = isAbsolute(place.file) ? pathToFileURL(place.file).href : place.file;
  return {
    ...node,
    callFrame: { ...callFrame, url: file, lineNumber: place.line, columnNumber: place.column },
    positionTicks: Array.from(ticksByLine, ([line, ticks]) => ({ line, ticks })),
  };
}
