import { GenMapping, maybeAddMapping, toEncodedMap } from "@jridgewell/gen-mapping";
import { lineStarts, positionAt, type MappedCode } from "../../modules/syntax/mapped-code.js";
import { originalPosition } from "../../modules/syntax/original-position.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { inOrder, type Edit, type Range } from "../../modules/syntax/syntax.js";

/** The range's text after the edits, with a map from each of its tokens to the user's file. */
export function rewrite(parsed: ParsedScript, range: Range, edits: readonly Edit[]): MappedCode {
  const origins: [generated: number, executed: number][] = [];
  let code = "";
  let from = range.start;
  for (const edit of [...inOrder(edits), { start: range.end, end: range.end, text: "" }]) {
    const kept = parsed.source.slice(from, edit.start);
    for (const { index } of kept.matchAll(/[\w$]+|\S/g)) {
      origins.push([code.length + index, from + index]);
    }
    code += kept;
    if (edit.start < edit.end) origins.push([code.length, edit.start]);
    code += edit.text;
    from = edit.end;
  }

  const map = new GenMapping();
  const starts = lineStarts(code);
  for (const [generated, executed] of origins) {
    const { file, ...original } = originalPosition(parsed, executed);
    maybeAddMapping(map, { generated: positionAt(starts, generated), source: file, original });
  }
  const { version, sources, names, mappings } = toEncodedMap(map);
  return { code, map: JSON.stringify({ version, sources, names, mappings }) };
}
