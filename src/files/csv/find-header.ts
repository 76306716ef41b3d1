import { invalidInput, type ReaderOptions } from "../input-file.js";
import { PLAIN_NUMBER } from "../text/number-type.js";
import { isBlank, type CsvRecord } from "./csv-records.js";

const MAX_TITLE_ROWS = 10;

export interface Header {
  readonly names: readonly string[];
  /** The line that the names are on, or 0. Data comes after it. */
  readonly line: number;
}

/** The columns' names, from the first records. A title above them is passed over, and told. */
export function findHeader(
  file: string,
  records: readonly CsvRecord[],
  { header, skip, declared, reporter }: ReaderOptions,
): Header {
  if (records.length === 0) throw invalidInput(file, "it has no rows.");
  if (header === false) {
    return { names: records[0].cells.map((_, at) => declared[at]?.name ?? `_c${at}`), line: 0 };
  }
  const titleRows = skip === undefined ? countTitleRows(records) : 0;
  const { cells, line } = records[titleRows];
  const where = `${file}, line ${line}`;
  if (header === undefined && cells.every(isNumber)) {
    throw invalidInput(where, "the header holds only numbers. Give --no-header, or --header.");
  }
  if (titleRows > 0) {
    reporter.note(
      `${where}: taking this for the header, and what is above it for a title (see --skip).`,
    );
  }
  const rest = records.slice(titleRows);
  let width = cells.length;
  while (rest.every((record) => isBlank(record.cells[width - 1] ?? ""))) width--;
  return { names: cells.slice(0, width).map((cell, at) => cell.trim() || `_c${at}`), line };
}

/** A title fills only its first cell. The header below it fills more, and none with a number. */
function countTitleRows(records: readonly CsvRecord[]): number {
  const count = records.findIndex(({ cells }) => !cells.slice(1).every(isBlank));
  if (count <= 0 || count > MAX_TITLE_ROWS) return 0;
  const below = records.slice(count);
  const isTable = below.length > 1 && below[1].cells.length > 1;
  return isTable && !below[0].cells.some(isNumber) ? count : 0;
}

function isNumber(cell: string): boolean {
  return PLAIN_NUMBER.test(cell.trim());
}
