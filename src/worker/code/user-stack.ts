import { SourceMap, type SourceMapPayload, type SourceMapping } from "node:module";
import { fileURLToPath } from "node:url";
import { hasWaitedForDebugger } from "../wait-for-debugger.js";
import { BoundedCache } from "./bounded-cache.js";
import { locateSources } from "./locate-sources.js";

const BUNDLE_POSITION = /(spark-node-bundle-[\w-]+\.js):(\d+):(\d+)/;
const PACKAGE_FRAME =
  /(?:file:\/\/)?\/[^\s(]*spark-node-project-\w+\/root\/(?:[^\s(]*\/)?(?=node_modules\/)/;
const UNMAPPED = "\0";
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

/** The frames of `stack` that are in the user's code or packages, at their places in the user's own files. */
export function userStack(stack: string): string[] {
  const parsed = new Map<string, SourceMap | undefined>();
  const toSource = (position: string, script: string, line: string, column: string): string => {
    if (!parsed.has(script)) parsed.set(script, parseMap(script));
    const entry = parsed.get(script)?.findEntry(Number(line) - 1, Number(column) - 1);
    const { generatedLine, originalSource, originalLine, originalColumn } = (entry ??
      {}) as SourceMapping;
    if (!originalSource) return position;
    // A map gives the nearest line before, for code that is ours and not the user's.
    if (generatedLine !== Number(line) - 1) return UNMAPPED;
    const file = originalSource.startsWith("file:")
      ? fileURLToPath(originalSource)
      : originalSource;
    return `${file}:${originalLine + 1}:${originalColumn + 1}`;
  };
  return stack
    .split("\n")
    .filter(
      (frame) =>
        /^\s+at /.test(frame) && (BUNDLE_POSITION.test(frame) || PACKAGE_FRAME.test(frame)),
    )
    .slice(0, MAX_FRAMES)
    .map((frame) => frame.replace(BUNDLE_POSITION, toSource).replace(PACKAGE_FRAME, ""))
    .filter((frame) => !frame.includes(UNMAPPED));
}

function parseMap(script: string): SourceMap | undefined {
  const json = sourceMaps.get(script);
  return json ? new SourceMap(JSON.parse(json) as SourceMapPayload) : undefined;
}
