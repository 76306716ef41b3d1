import { accessSync, constants, readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const SOURCE_FILE = /\.[cm]?[jt]sx?$/;
const MAX_SOURCE_BYTES = 16 * 1024 * 1024;

interface SourceMapJson {
  readonly sources?: readonly string[];
  readonly sections?: readonly { readonly map: SourceMapJson }[];
}

/**
 * A bundle's source map as a debugger needs it. Bundles hold no source text, and their paths may
 * be another machine's, so each source becomes the URL and the text of the file as it is here.
 */
export function locateSources(sourceMap: string): string {
  return JSON.stringify(locate(JSON.parse(sourceMap) as SourceMapJson));
}

function locate(map: SourceMapJson): object {
  const { sections, sources = [] } = map;
  if (sections) {
    return { ...map, sections: sections.map((part) => ({ ...part, map: locate(part.map) })) };
  }
  const files = sources.map(findFile);
  return {
    ...map,
    sources: files.map((file, at) => (file ? pathToFileURL(file).href : sources[at])),
    sourcesContent: files.map((file) => (file ? readFileSync(file, "utf8") : null)),
  };
}

/** The path itself, or else the longest end of it that is under the working folder. */
function findFile(source: string): string | undefined {
  if (!SOURCE_FILE.test(source)) return undefined;
  const path = source.startsWith("file:") ? fileURLToPath(source) : source;
  const parts = path.split("/");
  // A package's index.js must not pass for the user's own.
  const lastStart = parts.includes("node_modules") ? parts.indexOf("node_modules") : parts.length;
  const ends = parts.slice(0, lastStart + 1).map((_, at) => resolve(parts.slice(at).join("/")));
  return ends.find(isReadable);
}

function isReadable(file: string): boolean {
  try {
    accessSync(file, constants.R_OK);
    const stats = statSync(file);
    return stats.isFile() && stats.size <= MAX_SOURCE_BYTES;
  } catch {
    return false;
  }
}
