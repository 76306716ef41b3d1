import { invalidInput, type ReaderOptions } from "../input-file.js";
import type { Source } from "../source.js";
import { PLAIN_NUMBER } from "../text/number-type.js";
import { isBlank, type CsvRecord } from "./csv-records.js";
import { hasHeader } from "./has-header.js";

const MAX_TITLE_ROWS = 10;

export interface Header {
  readonly names: readonly string[];
  /** The first file's record that holds the names, if one does. Data comes after it. */
  readonly record?: CsvRecord;
}

/** The columns' names, from the first records. A title above them is passed over, and told. */
export function findHeader(
  { name, isSparks }: Source,
  records: readonly CsvRecord[],
  options: ReaderOptions,
): Header {
  const { header, skip, reporter } = options;
  if (records.length === 0) throw invalidInput(name, "it has no rows.");
  const mayHaveTitle = header !== false && skip === undefined && !isSparks;
  const titleRows = mayHaveTitle ? countTitleRows(records) : 0;
  if (!(header ?? hasHeader(records.slice(titleRows), isSparks, options))) {
    return { names: namesByPosition(records[0], options) };
  }
  const record = records[titleRows];
  const { cells, file, line } = record;
  if (titleRows > 0) {
    reporter.note(
      `${file}, line ${line}: taking this for the header, and what is above it for a title (see --skip).`,
    );
  }
  const rest = records.slice(titleRows);
  let width = cells.length;
  while (width > 0 && rest.every((record) => isBlank(record.cells[width - 1] ?? ""))) width--;
  return { names: cells.slice(0, width).map((cell, at) => cell.trim() || `_c${at}`), record };
}

/** --schema names the columns in order. A name such as _c2 says for itself which it means. */
function namesByPosition(
  { cells, file }: CsvRecord,
  { header, declared }: ReaderOptions,
): string[] {
  const usual = cells.map((_, at) => `_c${at}`);
  const given = declared.map(({ name }) => name).filter((name) => !usual.includes(name));
  if (header === undefined && given.length > 0 && declared.length < cells.length) {
    throw invalidInput(
      file,
      `it has no header, and --schema names ${declared.length} of its ${cells.length} columns. ` +
        "Name them all in order, or call them _c0, _c1 and so on.",
    );
  }
  return usual.map((own) =>
    declared.some(({ name }) => name === own) ? own : (given.shift() ?? own),
  );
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
