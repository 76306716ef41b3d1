import type { DataType, StructField } from "../../types/data-type.js";
import { escapeControls } from "../escape-controls.js";
import { tell } from "../tell.js";
import { isNumeric, toText } from "./format-value.js";
import type { Formatter } from "./formatter.js";

// Quotes do not stop a spreadsheet from running or rewriting a cell. An apostrophe does.
const FORMULA = /^(?:\s*[=+\-@＝＋－＠]|\t)/;
/** Leading zeros, more digits than a cell shows, and what passes for an exponent. */
const LOSSY_NUMBER = /^\s*(?:0\d[\d.]*|\d{12,}|\d[\d.]*e[+-]?\d+)\s*$/i;
const NEEDS_QUOTES = /[",;\n\t]|^$|^\s|\s$/;

/** RFC 4180, with line feeds. Null is an empty cell, and an empty string is "". */
export function csvFormatter(fields: readonly StructField[]): Formatter {
  let changedCount = 0;
  const textCell = (text: string): string => {
    const mark = FORMULA.test(text) || LOSSY_NUMBER.test(text) ? "'" : "";
    const safe = mark + escapeControls(text, "\n\t");
    if (safe !== text) changedCount++;
    return NEEDS_QUOTES.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
  };
  const cell = (value: unknown, type: DataType): string => {
    if (value === null) return "";
    const text = toText(value, type);
    return isNumeric(value, type) || typeof value === "number" ? text : textCell(text);
  };
  const line = (row: readonly unknown[]): string =>
    `${fields.map(({ type }, at) => cell(row[at], type)).join(",")}\n`;

  let header = `${fields.map(({ name }) => textCell(name)).join(",")}\n`;
  return {
    rows(rows) {
      const text = header + rows.map(line).join("");
      header = "";
      return text;
    },
    end() {
      if (changedCount > 0) {
        tell(
          `${changedCount} of the cells got a leading ' or an escape, to stay text in a ` +
            "spreadsheet or terminal. --format jsonl gives them as they are.",
        );
      }
      return header;
    },
  };
}
