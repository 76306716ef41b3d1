import { SourceMap, type SourceMapPayload, type SourceMapping } from "node:module";
import { fileURLToPath } from "node:url";
import { remember } from "../../remember.js";
import { hasWaitedForDebugger } from "../wait-for-debugger.js";
import { BoundedCache } from "./bounded-cache.js";
import { locateSources } from "./locate-sources.js";

const BUNDLE_POSITION = /(spark-node-bundle-[\w-]+\.js):(\d+):(\d+)/;
const PACKAGE_FRAME =
  /(?:file:\/\/)?\/[^\s(]*spark-node-project-\w+\/root\/(?:[^\s(]*\/)?(?=node_modules\/)/;
const MAX_FRAMES = 20;

// Maps are parsed only when a function fails, so a task that succeeds pays nothing for them.
const sourceMaps = new BoundedCache<string>({ entries: 256, weight: 128 * 1024 * 1024 });

/** The file name that a bundle's code runs under. */
export function registerScript(label: string, sourceMap: string): string {
  const filename = `spark-node-bundle-${label}.js`;
  if (sourceMaps.get(filename) === undefined) sourceMaps.add(filename, sourceMap, sourceMap.length);
  return filename;
}

/** Lets an attached debugger show the user's own files. Empty when there is no debugger. */
export function debuggerComment(sourceMap: string): string {
  const isInspected =
    process.features.inspector && process.getBuiltinModule("node:inspector").url() !== undefined;
  if (!isInspected || !sourceMap) return "";
  const encoded = Buffer.from(locateSources(sourceMap)).toString("base64");
  return `\n//# sourceMappingURL=data:application/json;base64,${encoded}`;
}

/** A debugger learns of a map only as the code is compiled, and the first call would not wait. */
export function debuggerPause(): string {
  return hasWaitedForDebugger() ? "\n;debugger;" : "";
}

export interface SourcePlace {
  readonly file: string;
  /** Both from 0. */
  readonly line: number;
  readonly column: number;
}

/** Finds places in bundles' code in the user's own files. It parses each map once. */
export class SourceFinder {
  readonly #maps = new Map<string, SourceMap | undefined>();

  /** Null for code that spark-node added, and undefined if the script has no map. */
  find(script: string, line: number, column: number): SourcePlace | null | undefined {
    const map = remember(this.#maps, script, () => {
      const json = sourceMaps.get(script);
      return json ? new SourceMap(JSON.parse(json) as SourceMapPayload) : undefined;
    });
    if (!map) return undefined;
    const {
      generatedLine,
      originalSource: source,
      originalLine,
      originalColumn,
    } = map.findEntry(line, column) as SourceMapping;
    // A map gives the nearest place before, however far that is.
    if (!source || generatedLine !== line) return null;
    return {
      file: source.startsWith("file:") ? fileURLToPath(source) : source,
      line: originalLine,
      column: originalColumn,
    };
  }
}

/** The frames of `stack` that are in the user's code or packages, at their places in the user's own files. */
export function userStack(stack: string): string[] {
  const finder = new SourceFinder();
  const toSource = (frame: string): string[] => {
    const [position, script, line, column] = BUNDLE_POSITION.exec(frame) ?? [];
    if (position === undefined)
      return PACKAGE_FRAME.test(frame) ? [withoutWorkersFolder(frame)] : [];
    const place = finder.find(script, Number(line) - 1, Number(column) - 1);
    if (!place) return place === null ? [] : [frame];
    return [frame.replace(position, () => `${place.file}:${place.line + 1}:${place.column + 1}`)];
  };
  const frames = stack.split("\n").filter((frame) => /^\s+at /.test(frame));
  return frames.flatMap(toSource).slice(0, MAX_FRAMES);
}

/** A package's path, from its node_modules on. */
export function withoutWorkersFolder(text: string): string {
  return text.replace(PACKAGE_FRAME, "");
}
