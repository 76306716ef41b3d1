import type { MappedCode } from "../../graph/recipe.js";

export type { MappedCode };

/** Puts the parts one below another, under an index map with a section for each mapped part. */
export function joinCode(parts: readonly MappedCode[]): { code: string; sourceMap: string } {
  const sections: string[] = [];
  let line = 0;
  for (const { code, map } of parts) {
    if (map) sections.push(`{"offset":{"line":${line},"column":0},"map":${map}}`);
    line += lineStarts(code).length;
  }
  return {
    code: parts.map(({ code }) => code).join("\n"),
    sourceMap: sections.length > 0 ? `{"version":3,"sections":[${sections.join(",")}]}` : "",
  };
}

/** The offset of each line, as JavaScript counts lines. */
export function lineStarts(text: string): number[] {
  const ends = text.matchAll(/\r\n|[\n\r\u2028\u2029]/g);
  return [0, ...Array.from(ends, (end) => end.index + end[0].length)];
}

/** A line from 1 and a column from 0, as source maps have them. */
export function positionAt(starts: number[], offset: number): { line: number; column: number } {
  let [low, high] = [0, starts.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (starts[middle] <= offset) low = middle;
    else high = middle - 1;
  }
  return { line: low + 1, column: offset - starts[low] };
}
