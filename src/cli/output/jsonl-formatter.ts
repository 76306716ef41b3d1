import type { StructField } from "../../types/data-type.js";
import { escapeControls } from "../escape-controls.js";
import { jsonObject, toJson } from "./format-value.js";
import type { Formatter } from "./formatter.js";

/** An object on each line. Its escapes are JSON's own, so a parser gets every value exactly. */
export function jsonlFormatter(fields: readonly StructField[]): Formatter {
  const line = (row: readonly unknown[]): string =>
    escapeControls(jsonObject(fields.map(({ name, type }, at) => [name, toJson(row[at], type)])));
  return { rows: (rows) => rows.map((row) => `${line(row)}\n`).join(""), end: () => "" };
}
