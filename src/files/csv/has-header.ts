import { parseDate } from "../../columns/write/iso-text.js";
import { invalidInput, isSameName, type ReaderOptions } from "../input-file.js";
import { NOT_FINITE, PLAIN_NUMBER } from "../text/number-type.js";
import { parseTimestamp } from "../text/parse-timestamp.js";
import type { CsvRecord } from "./csv-records.js";

type Kind = "number" | "boolean" | "date" | "timestamp" | "text";

const GIVE_EITHER = "Give --no-header, or --header.";

/**
 * Whether the first of the records holds names. People's files usually have a header, and Spark's
 * usually have none. Where the rows leave a doubt, the choice is told, or left to the user.
 */
export function hasHeader(
  [first, ...rest]: readonly CsvRecord[],
  isSparks: boolean,
  { declared, reporter }: ReaderOptions,
): boolean {
  const where = `${first.file}, line ${first.line}`;
  const cells = first.cells.map((cell) => cell.trim());
  const isNamed = ({ name }: { name: string }): boolean =>
    cells.some((cell) => isSameName(cell, name));
  const isCopy = (record: CsvRecord): boolean => isSameRow(record, first);
  const below = rest.filter((record) => !isCopy(record));
  const columns = cells.map((cell, at) => {
    const others = below.map((record) => record.cells[at]?.trim() ?? "").filter(Boolean);
    const kinds = new Set(others.map(kindOf));
    return { kind: kindOf(cell), kindBelow: kinds.size === 1 ? [...kinds][0] : "text", others };
  });
  // A word above a column of numbers, dates or booleans.
  const hasLabel = columns.some(
    ({ kind, kindBelow }, at) => cells[at] !== "" && kind === "text" && kindBelow !== "text",
  );
  const doubt = (choice: boolean): boolean => {
    reporter.note(
      choice
        ? `${where}: taking this for the header. If it is data, give --no-header.`
        : `${where}: taking this for data, as Spark does. If it is the header, give --header.`,
    );
    return choice;
  };

  if (isSparks) {
    if (declared.length > 0 && declared.every(isNamed)) return true;
    const otherFirsts = rest.filter(({ isFirst }) => isFirst);
    if (!otherFirsts.every(isCopy)) return false;
    const hasValue = columns.some(({ kind }, at) => kind !== "text" || cells[at] === "");
    if (hasLabel) return (otherFirsts.length > 0 && !hasValue) || doubt(true);
    if (hasValue || declared.length === cells.length) return doubt(false);
    return doubt(true);
  }

  if (cells.every((cell) => PLAIN_NUMBER.test(cell))) {
    throw invalidInput(where, `the header holds only numbers. ${GIVE_EITHER}`);
  }
  if (declared.length === cells.length && !declared.some(isNamed) && !hasLabel) {
    const problem = "it has none of the names in --schema. If it is data, give --no-header.";
    throw invalidInput(where, problem);
  }
  if (hasLabel || (declared.length > 0 && declared.every(isNamed))) return true;
  // Years and sizes do name columns of numbers. A date does not name a column of dates.
  const alike = columns.findIndex(
    ({ kind, kindBelow }) => kind === kindBelow && kind !== "text" && kind !== "number",
  );
  if (alike >= 0) {
    const problem = `"${cells[alike]}" is like the values below it, so this may be no header.`;
    throw invalidInput(where, `${problem} ${GIVE_EITHER}`);
  }
  const mayBeData = columns.some(
    ({ kind, others }, at) => kind !== "text" || others.includes(cells[at]),
  );
  return !mayBeData || doubt(true);
}

export function isSameRow(a: CsvRecord, b: CsvRecord): boolean {
  return a.cells.length === b.cells.length && a.cells.every((cell, at) => cell === b.cells[at]);
}

function kindOf(cell: string): Kind {
  if (PLAIN_NUMBER.test(cell) || /^0\d+$/.test(cell) || NOT_FINITE.test(cell)) return "number";
  if (/^(?:true|false)$/i.test(cell)) return "boolean";
  if (parseDate(cell) !== undefined) return "date";
  return /^[\d+-]/.test(cell) && parseTimestamp(cell) ? "timestamp" : "text";
}
