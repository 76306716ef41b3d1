import { CsvError, parse } from "csv-parse";
import { finished } from "node:stream/promises";
import { promisify } from "node:util";
import { invalidInput, unreadable } from "../input-file.js";
import type { Source } from "../source.js";
import { MAX_RECORD_LENGTH, type TextRecord } from "../text/in-chunks.js";

export interface CsvRecord extends TextRecord {
  readonly cells: readonly string[];
  /** Whether it is the first of its file. */
  readonly isFirst: boolean;
}

export interface Dialect {
  readonly delimiter: string;
  /** Whether a space follows each delimiter, as people type. */
  readonly isSpaced: boolean;
}

export const LINE_END = /\r\n|\n|\r/g;

export function isBlank(cell: string): boolean {
  return cell.trim() === "";
}

/**
 * The records that are not blank, some at a time. `line` is the number of the text's first line.
 */
export async function* csvRecords(
  { name, isSparks }: Source,
  text: AsyncIterable<string>,
  { delimiter, isSpaced }: Dialect,
  line: number,
): AsyncGenerator<CsvRecord[]> {
  const found: CsvRecord[] = [];
  const parser = parse({
    delimiter,
    ltrim: isSpaced,
    record_delimiter: ["\r\n", "\n", "\r"],
    max_record_size: MAX_RECORD_LENGTH,
    // As in 5" pipe.
    relax_quotes: true,
    relax_column_count: true,
    raw: isSparks,
  });
  let isFirst = true;
  parser.on("data", (data: string[] | { record: string[]; raw: string }) => {
    const cells = Array.isArray(data) ? data : data.record;
    const joined = cells.join(" ");
    // Empty cells are a spreadsheet's blank row, and Spark's row of nulls.
    if (!isBlank(Array.isArray(data) ? joined : data.raw.replaceAll(delimiter, ","))) {
      found.push({ cells, isFirst, file: name, line, length: joined.length });
      isFirst = false;
    }
    line += 1 + (joined.match(LINE_END)?.length ?? 0);
  });
  // Each failure also reaches the write or the wait that it belongs to.
  parser.on("error", () => undefined);
  const write = promisify<string, void>((piece, done) =>
    parser.write(piece, (error) => done(error)),
  );
  try {
    for await (const piece of text) {
      await write(piece);
      yield found.splice(0);
    }
    await finished(parser.end());
  } catch (error) {
    const where = `${name}, line ${line}`;
    if (error instanceof CsvError && error.code === "CSV_QUOTE_NOT_CLOSED") {
      throw invalidInput(
        where,
        'a quote is never closed. Inside quotes, write a quote as "", or give --escape backslash for \\".',
      );
    }
    throw unreadable(where, "CSV", error);
  }
  yield found;
}
