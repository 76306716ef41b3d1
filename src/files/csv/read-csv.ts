import type { DataType } from "../../types/data-type.js";
import { describeValue } from "../../types/describe-value.js";
import { formatName } from "../../types/format-ddl.js";
import { invalidInput, type InputFile, type ReaderOptions, type Reporter } from "../input-file.js";
import type { Source } from "../source.js";
import { isBlank, type CsvRecord } from "./csv-records.js";
import { findHeader, type Header } from "./find-header.js";
import { Doubt, inferCsvType } from "./infer-csv-type.js";
import { detectMark, type NumberStyle } from "./number-style.js";
import { openRecords } from "./open-records.js";
import { parseCell } from "./parse-cell.js";

const TOTAL_LABEL = /^\s*(?:grand )?(?:totals?|sum):?\s*$/i;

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
      return settle(type, `${name}, line ${line}`, header.names[index], options.reporter);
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
        yield { rowCount: rows.length, values, placeOf: (row) => `line ${rows[row].line}` };
      }
      if (last && TOTAL_LABEL.test(last.cells[0])) {
        options.reporter.note(
          `${name}, line ${last.line}: this looks like a row of totals, and was read as data.`,
        );
      }
    },
  };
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
