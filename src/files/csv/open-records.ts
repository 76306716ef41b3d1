import type { InputOptions } from "../input-options.js";
import { peek, reaches } from "../peek.js";
import type { Source } from "../source.js";
import { decodeText } from "../text/decode-text.js";
import { inChunks } from "../text/in-chunks.js";
import { csvRecords, type CsvRecord } from "./csv-records.js";
import { detectDialect } from "./detect-dialect.js";
import { skipLines } from "./skip-lines.js";

const HEAD_LENGTH = 64 * 1024;
/** Excel's way for a file to name its delimiter. */
const SEPARATOR_LINE = /^"?sep=(.)"?[\r\n]/i;

/** A file's records, the header among them, split by the delimiter that it turns out to have. */
export async function openRecords(
  source: Source,
  options: InputOptions,
  usualDelimiter: string,
): Promise<{ delimiter: string; sample: CsvRecord[]; chunks: AsyncIterable<CsvRecord[]> }> {
  const skip = options.skip ?? 0;
  const text = skipLines(decodeText(source, options.encoding), skip);
  const { taken, all } = await peek(text, reaches(HEAD_LENGTH));
  const head = taken.join("");
  const named = SEPARATOR_LINE.exec(head)?.[1];
  const dialect = detectDialect(source.name, head, usualDelimiter, options.delimiter ?? named);
  const marked = named === undefined ? 0 : 1;
  const records = csvRecords(source.name, skipLines(all, marked), dialect, skip + marked + 1);
  return { delimiter: dialect.delimiter, ...(await inChunks(records)) };
}
