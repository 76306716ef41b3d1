import type { ReaderOptions } from "../input-file.js";
import { peek, reaches } from "../peek.js";
import type { Source } from "../source.js";
import { decodeText } from "../text/decode-text.js";
import { inChunks } from "../text/in-chunks.js";
import { skipLines } from "../text/skip-lines.js";
import { csvRecords, type CsvRecord } from "./csv-records.js";
import { detectDialect, HEAD_LENGTH } from "./detect-dialect.js";
import { escapeSettler } from "./settle-escapes.js";

/** Excel's way for a file to name its delimiter. */
const SEPARATOR_LINE = /^"?sep=(.)"?[\r\n]/i;

interface CsvText {
  readonly head: string;
  readonly named: string | undefined;
  readonly text: AsyncIterable<string>;
  readonly firstLine: number;
}

/**
 * The files' records, headers among them, split by the delimiter that the first turns out to have.
 */
export async function openRecords(
  sources: readonly Source[],
  options: ReaderOptions,
  usualDelimiter: string,
): Promise<{ delimiter: string; sample: CsvRecord[]; chunks: AsyncIterable<CsvRecord[]> }> {
  const first = await openText(sources[0], options);
  const given = options.delimiter ?? first.named;
  const dialect = detectDialect(sources[0], first.head, usualDelimiter, given, options.reporter);
  const settle = escapeSettler(dialect.delimiter, options);
  const records = await inChunks(sources, async function* (source) {
    const { text, firstLine } = source === sources[0] ? first : await openText(source, options);
    yield* csvRecords(source, settle(source, text), dialect, firstLine);
  });
  return { delimiter: dialect.delimiter, ...records };
}

async function openText(source: Source, { encoding, skip = 0 }: ReaderOptions): Promise<CsvText> {
  const lines = skipLines(decodeText(source, encoding), skip);
  const { taken, all } = await peek(lines, reaches(HEAD_LENGTH));
  const head = taken.join("");
  const named = source.isSparks ? undefined : SEPARATOR_LINE.exec(head)?.[1];
  const marked = named === undefined ? 0 : 1;
  return { head, named, text: skipLines(all, marked), firstLine: skip + marked + 1 };
}
