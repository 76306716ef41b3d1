import { invalidInput, type InputFile, type ReaderOptions } from "../input-file.js";
import type { Source } from "../source.js";
import { decodeText } from "./decode-text.js";
import { chunkOf, inChunks, MAX_RECORD_LENGTH, type TextRecord } from "./in-chunks.js";
import { parseText } from "./parse-text.js";
import { skipLines } from "./skip-lines.js";

interface Line extends TextRecord {
  readonly text: string;
}

/** Spark's text format: each line is a row, a blank one too, with the one column `value`. */
export async function readText(
  sources: readonly Source[],
  options: ReaderOptions,
): Promise<InputFile> {
  const { chunks } = await inChunks(sources, (source) => lines(source, options));
  const { declared } = options;
  return {
    names: [declared.length === 1 ? declared[0].name : "value"],
    isInferred: () => false,
    typeOf: () => ({ kind: "string" }),
    async *read(columns) {
      for await (const rows of chunks) {
        yield chunkOf(
          rows,
          columns.map(({ type }) => rows.map(({ text }) => parseText(text, type, false))),
        );
      }
    },
  };
}

async function* lines(
  source: Source,
  { encoding, skip = 0 }: ReaderOptions,
): AsyncGenerator<Line[]> {
  const file = source.name;
  let line = skip + 1;
  const toLine = (text: string): Line => ({ file, line: line++, length: text.length, text });
  let unfinished = "";
  let isAfterReturn = false;
  for await (const piece of skipLines(decodeText(source, encoding), skip)) {
    if (piece === "") continue;
    // A piece may end between the two halves of a line end.
    const parts = piece.slice(isAfterReturn && piece.startsWith("\n") ? 1 : 0).split(/\r\n|\n|\r/);
    isAfterReturn = piece.endsWith("\r");
    parts[0] = unfinished + parts[0];
    unfinished = parts.pop() ?? "";
    yield parts.map(toLine);
    if (unfinished.length > MAX_RECORD_LENGTH) {
      throw invalidInput(`${file}, line ${line}`, `it is over ${MAX_RECORD_LENGTH} long.`);
    }
  }
  if (unfinished !== "") yield [toLine(unfinished)];
}
