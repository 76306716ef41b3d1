import stringWidth from "string-width";
import type { StructField } from "../../types/data-type.js";
import { escapeControls } from "../escape-controls.js";
import { toText } from "./format-value.js";
import type { Formatter } from "./formatter.js";

/** The rows that set the columns' widths. Later ones stream out as they come. */
const MEASURED_ROWS = 1000;
/** No cell is ever cut: a wider one pushes the rest of its row along. */
const MAX_COLUMN_WIDTH = 80;

/** A grid like that of Spark's `show`. */
export function tableFormatter(fields: readonly StructField[]): Formatter {
  const names = fields.map(({ name }) => escapeControls(name));
  let held: string[][] = [];
  let widths: number[] = [];
  let isStarted = false;

  const toCells = (row: readonly unknown[]): string[] =>
    fields.map(({ type }, at) =>
      row[at] === null ? "NULL" : escapeControls(toText(row[at], type)),
    );
  const line = (cells: readonly string[]): string =>
    `| ${cells.map((cell, at) => pad(cell, widths[at])).join(" | ")} |\n`;
  const rule = (): string => `+${widths.map((width) => "-".repeat(width + 2)).join("+")}+\n`;
  const release = (): string => {
    let heading = "";
    if (!isStarted) {
      widths = names.map((name, at) => widestOf([name, ...held.map((cells) => cells[at])]));
      heading = rule() + line(names) + rule();
      isStarted = true;
    }
    return heading + held.splice(0).map(line).join("");
  };

  return {
    rows(rows) {
      held = held.concat(rows.map(toCells));
      return isStarted || held.length >= MEASURED_ROWS ? release() : "";
    },
    end: () => release() + rule(),
  };
}

function widestOf(cells: readonly string[]): number {
  const widest = cells.reduce((width, cell) => Math.max(width, stringWidth(cell)), 0);
  return Math.min(widest, MAX_COLUMN_WIDTH);
}

function pad(cell: string, width: number): string {
  return cell + " ".repeat(Math.max(0, width - stringWidth(cell)));
}
