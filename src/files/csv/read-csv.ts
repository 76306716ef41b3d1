import type { DataType } from "../../types/data-type.js";
import { describeValue } from "../../types/describe-value.js";
import { formatName } from "../../types/format-ddl.js";
import { invalidInput, type InputFile, type ReaderOptions, type Reporter } from "../input-file.js";
import type { Source } from "../source.js";
import { chunkOf } from "../text/in-chunks.js";
import { isBlank, type CsvRecord } from "./csv-records.js";
import { findHeader, type Header } from "./find-header.js";
import { isSameRow } from "./has-header.js";
import { Doubt, inferCsvType } from "./infer-csv-type.js";
import { detectMark, type NumberStyle } from "./number-style.js";
import { openRecords } from "./open-records.js";
import { parseCell } from "./parse-cell.js";

const TOTAL_LABEL = /^\s*(?:grand )?(?:totals?|sum):?\s*$/i;

export function readTsv(sources: readonly Source[], options: ReaderOptions): Promise<InputFile> {
  return readCsv(sources, options, "\t");
}

export async function readCsv(
  sources: readonly Source[],
  options: ReaderOptions,
  usualDelimiter = ",",
): Promise<InputFile> {
  const { delimiter, sample, chunks } = await openRecords(sources, options, usualDelimiter);
  const header = findHeader(sources[0], sample, options);
  const rowsOf = (records: readonly CsvRecord[]): CsvRecord[] =>
    records.filter((record) => isData(record, header)).map((row) => checkRow(row, header));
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
    isInferred: () => true,
    typeOf(index): DataType {
      const type = inferCsvType(firstCells(index), styleOf(index));
      if (!(type instanceof Doubt)) return type;
      const row = firstRows.find(({ cells }) => cells[index].trim() === type.cell);
      return settle(type, `${row?.file}, line ${row?.line}`, header.names[index], options.reporter);
    },
    async *read(columns) {
      const styles = columns.map(({ index }) => styleOf(index));
      let last: CsvRecord | undefined;
      for await (const chunk of chunks) {
        const rows = rowsOf(chunk);
        last = rows.at(-1);
        const values = columns.map((column, at) =>
          rows.map(({ cells: { [column.index]: cell } }) =>
            isNull(cell) ? null : parseCell(cell, column, styles[at]),
          ),
        );
        yield chunkOf(rows, values);
      }
      if (last && !sources[0].isSparks && TOTAL_LABEL.test(last.cells[0])) {
        options.reporter.note(
          `${last.file}, line ${last.line}: this looks like a row of totals, and was read as data.`,
        );
      }
    },
  };
}

/** Where there is a header, each file of a folder starts with it. */
function isData(row: CsvRecord, { record }: Header): boolean {
  if (!record) return true;
  if (row.file === record.file) return row.line > record.line;
  if (!row.isFirst) return true;
  if (isSameRow(row, record)) return false;
  throw invalidInput(
    `${row.file}, line ${row.line}`,
    `it is not the header that ${record.file} has. Give each file the same one, or, if they have ` +
      "none, give --no-header.",
  );
}

function checkRow(row: CsvRecord, { names, record }: Header): CsvRecord {
  const { cells, file } = row;
  const line = record?.line;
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

function settle(
  { cell, problem, isMild }: Doubt,
  line: string,
  column: string,
  reporter: Reporter,
): DataType {
  const where = `${line}, column ${column}`;
  const doubt = `${describeValue(cell)} ${problem}`;
  if (!isMild) {
    const asText = `To read the column as text, give --schema '${formatName(column)} string'.`;
    throw invalidInput(where, `${doubt}. ${asText}`);
  }
  reporter.note(`${where}: ${doubt}, so the column is read as text.`);
  return { kind: "string" };
}
