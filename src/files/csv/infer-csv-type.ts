import { parseDate } from "../../columns/write/iso-text.js";
import type { DataType } from "../../types/data-type.js";
import { NOT_FINITE, numberType, PLAIN_NUMBER } from "../text/number-type.js";
import { parseTimestamp, ZONE_SUFFIX } from "../text/parse-timestamp.js";
import { GROUPED_NUMBERS, toPlainNumber, type NumberStyle } from "./number-style.js";

const NULL_WORD = /^(?:null|none|nil|nan|n\/?a|#[A-Z/0]+[!?]?|\\N|[-–—?.])$/i;
const MARKED_NUMBER = /^-?\d+[.,]\d+$/;
/** With a sign, a currency, a percent sign or an accountant's brackets. */
const DRESSED_NUMBER = /^[-+('\p{Sc} ]{0,4}\d[\d.,]*[-%)\p{Sc}\s]{0,4}$/u;
const LEADING_ZERO = /^0\d/;

const OTHER_DATE =
  /^(?:\d{1,4}[-/.]\d\d?[-/.]\d{4}|\d{4}[/.]\d\d?[/.]\d\d?|\d\d? \p{L}{3} \d{4})$/u;

/** A cell that keeps a column from having the type that it seems to have, and the way out. */
export class Doubt {
  constructor(
    readonly cell: string,
    readonly problem: string,
    /** Whether text is a fair reading, so that it is enough to say so. */
    readonly isMild = false,
  ) {}
}

/** The type that holds every cell with no loss. The cells are trimmed, and none is null. */
export function inferCsvType(cells: readonly string[], style: NumberStyle): DataType | Doubt {
  const exact = exactType(cells, style);
  if (exact) return exact;

  const values = cells.filter((cell) => !NULL_WORD.test(cell));
  const word = cells.find((cell) => NULL_WORD.test(cell));
  if (word !== undefined && exactType(values, style)) {
    return new Doubt(
      word,
      `is text among values of another type. If it means null, give --null '${word}'`,
    );
  }
  return doubtAboutNumbers(values, style) ?? mildDoubt(cells, style) ?? { kind: "string" };
}

function exactType(cells: readonly string[], style: NumberStyle): DataType | undefined {
  if (cells.length === 0) return undefined;
  if (cells.every((cell) => /^(?:true|false)$/i.test(cell))) return { kind: "boolean" };
  if (cells.every((cell) => parseDate(cell) !== undefined)) return { kind: "date" };
  if (cells.every((cell) => ZONE_SUFFIX.test(cell) && parseTimestamp(cell))) {
    return { kind: "timestamp" };
  }
  if (!cells.every((cell) => isNumber(cell, style))) return undefined;
  return numberType(cells.map((cell) => toPlainNumber(cell, style) ?? cell));
}

/** Read as text, a column of numbers would give a function other results, and no error. */
function doubtAboutNumbers(cells: readonly string[], style: NumberStyle): Doubt | undefined {
  const odd = cells.filter((cell) => !isNumber(cell, style));
  if (odd.length === 0 || odd.some((cell) => LEADING_ZERO.test(cell))) return undefined;
  const patterns = [MARKED_NUMBER, ...Object.values(GROUPED_NUMBERS)];
  if (odd.every((cell) => patterns.some((pattern) => pattern.test(cell)))) {
    return new Doubt(
      odd[0],
      "may be a number. Say which is its decimal mark, with --decimal point or --decimal comma",
    );
  }
  if (odd.length === cells.length || !odd.every((cell) => DRESSED_NUMBER.test(cell)))
    return undefined;
  return new Doubt(
    odd[0],
    "is not a plain number, as the column's other cells are. Write it as one",
  );
}

/** Postcodes mix numbers and text, but so does a column under a row of units. */
function mildDoubt(cells: readonly string[], style: NumberStyle): Doubt | undefined {
  if (cells.length > 0 && cells.every((cell) => OTHER_DATE.test(cell))) {
    return new Doubt(cells[0], "is not an ISO date such as 2020-01-31", true);
  }
  const odd = cells.filter((cell) => !isNumber(cell, style));
  const isMostlyNumbers = odd.length > 0 && odd.length <= cells.length / 2;
  if (!isMostlyNumbers || odd.some((cell) => LEADING_ZERO.test(cell))) return undefined;
  return new Doubt(odd[0], "is not a number, as most of the column is", true);
}

function isNumber(cell: string, style: NumberStyle): boolean {
  const text = toPlainNumber(cell, style) ?? "";
  return PLAIN_NUMBER.test(text) || NOT_FINITE.test(text);
}
