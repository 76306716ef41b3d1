import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { readFileSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { positionAt } from "./mapped-code.js";
import { remember } from "../../remember.js";
import type { ParsedScript } from "./parsed-script.js";

export interface OriginalPosition {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

const maps = new WeakMap<ParsedScript, TraceMap | undefined>();

/** Where the user wrote what is at `offset` in the executed source. */
export function originalPosition(parsed: ParsedScript, offset: number): OriginalPosition {
  const executed = positionAt(parsed.lineStarts, offset);
  const map = remember(maps, parsed, () => readSourceMap(parsed));
  const original = map && originalPositionFor(map, executed);
  if (original?.source == null) return { file: parsed.script.file ?? "<anonymous>", ...executed };
  const { source, line, column } = original;
  return { file: source.startsWith("file:") ? fileURLToPath(source) : source, line, column };
}

export function lineOf(parsed: ParsedScript, offset: number): string {
  const { file, line } = originalPosition(parsed, offset);
  return `${file}:${line}`;
}

function readSourceMap({ source, script }: ParsedScript): TraceMap | undefined {
  const link = [...source.matchAll(/^\/\/# sourceMappingURL=(\S+)/gm)].at(-1)?.[1];
  if (link === undefined || script.file === undefined) return undefined;
  const scriptUrl = pathToFileURL(script.file);
  try {
    if (link.startsWith("data:")) {
      const json = Buffer.from(link.slice(link.indexOf(",") + 1), "base64").toString();
      return new TraceMap(json, scriptUrl.href);
    }
    const mapUrl = new URL(link, scriptUrl);
    return new TraceMap(readFileSync(mapUrl, "utf8"), mapUrl.href);
  } catch {
    // As in Node itself, a missing or broken map leaves traces in the executed file.
    return undefined;
  }
}
