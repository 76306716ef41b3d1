import type { DataType } from "../../../types/data-type.js";
import { describeValue } from "../../../types/describe-value.js";
import { formatName } from "../../../types/format-ddl.js";
import { invalidInput, type InputFile, type ReaderOptions } from "../input-file.js";
import { peek, reaches } from "../peek.js";
import type { Source } from "../source.js";
import { decodeText } from "../text/decode-text.js";
import { inChunks } from "../text/in-chunks.js";
import { csvRecords, isBlank, type CsvRecord } from "./csv-records.js";
import { detectDialect } from "./detect-dialect.js";
import { findHeader, type Header } from "./find-header.js";
import { Doubt, inferCsvType } from "./infer-csv-type.js";
import { detectMark, type NumberStyle } from "./number-style.js";
import { parseCell } from "./parse-cell.js";
import { skipLines } from "./skip-lines.js";

const HEAD_LENGTH = 64 * 1024;
/** Excel's way for a file to name its delimiter. */
const SEPARATOR_LINE = /^"?sep=(.)"?[\r\n]/i;

export function readTsv(source: Source, options: ReaderOptions): Promise<InputFile> {
  return readCsv(source, options, "\t");
}

export async function readCsv(
  source: Source,
  options: ReaderOptions,
  usualDelimiter = ",",
): Promise<InputFile> {
  const { name } = source;
  const { delimiter, sample, chunks } = await openRecords(source, options, usualDelimiter);
  const header = findHeader(name, sample, options);
  const rowsOf = (records: readonly CsvRecord[]): CsvRecord[] =>
    records.filter(({ line }) => line > header.line).map((row) => checkRow(name, row, header));
  const firstRows = rowsOf(sample);

  const isNull = (cell: string): boolean => cell === "" || !!options.null?.includes(cell.trim());
  const firstCells = (index: number): string[] =>
    firstRows.map(({ cells }) => cells[index].trim()).filter((cell) => !isNull(cell));
  const styleOf = (index: number): NumberStyle => ({
    mark: options.decimal ?? detectMark(firstCells(index), delimiter),
    isGrouped: options.decimal !== undefined,
  });

  return {
    names: header.names,
    isInferred: true,
    typeOf(index): DataType {
      const type = inferCsvType(firstCells(index), styleOf(index));
      if (!(type instanceof Doubt)) return type;
      const line = firstRows.find(({ cells }) => cells[index].trim() === type.cell)?.line;
      const column = header.names[index];
      throw invalidInput(
        `${name}, line ${line}, column ${column}`,
        `${describeValue(type.cell)} ${type.problem}. To read the column as text, give ` +
          `--schema '${formatName(column)} string'.`,
      );
    },
    async *read(columns) {
      const styles = columns.map(({ index }) => styleOf(index));
      for await (const chunk of chunks) {
        const rows = rowsOf(chunk);
        const values = columns.map((column, at) =>
          rows.map(({ cells: { [column.index]: cell } }) =>
            isNull(cell) ? null : parseCell(cell, column, styles[at]),
          ),
        );
        yield { rowCount: rows.length, values, placeOf: (row) => `line ${rows[row].line}` };
      }
    },
  };
}

async function openRecords(
  source: Source,
  options: ReaderOptions,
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

function checkRow(file: string, row: CsvRecord, { names, line }: Header): CsvRecord {
  const { cells } = row;
  if (cells.length < names.length || !cells.slice(names.length).every(isBlank)) {
    throw invalidInput(
      `${file}, line ${row.line}`,
      `the row has ${cells.length} cells, and the ${line ? `header on line ${line}` : "first row"} ` +
        `has ${names.length}. Mend or remove the row, and quote any cell that holds the ` +
        "delimiter. If the header is wrong, give --skip or --delimiter.",
    );
  }
  if (line && names.length > 1 && names.every((name, at) => name === cells[at])) {
    throw invalidInput(`${file}, line ${row.line}`, "the header comes again. Remove this line.");
  }
  return row;
}
