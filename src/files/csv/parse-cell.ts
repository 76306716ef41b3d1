import { Misfit } from "../../columns/value-mismatch.js";
import type { InputColumn } from "../input-file.js";
import { fromJson } from "../json/from-json.js";
import { parseJson } from "../json/json-parser.js";
import { isNumericType, isTextType, parseText } from "../text/parse-text.js";
import { isBlank } from "./csv-records.js";
import { toPlainNumber, type NumberStyle } from "./number-style.js";

const JSON_KINDS = ["array", "map", "struct", "variant"];

/** A cell that is not null as a value of its column's type, or as a `Misfit`. */
export function parseCell(cell: string, column: InputColumn, style: NumberStyle): unknown {
  const { type, isInferred } = column;
  if (isTextType(type)) return cell;
  if (isBlank(cell)) return null;
  if (JSON_KINDS.includes(type.kind)) {
    const json = parseJson(cell);
    return json === undefined ? new Misfit(cell, "Write JSON.") : fromJson(json, type, false);
  }
  const text = isNumericType(type) ? toPlainNumber(cell, style) : cell;
  if (text !== undefined) return parseText(text, type, isInferred);
  return new Misfit(
    cell,
    "Say which is the decimal mark, with --decimal point or --decimal comma.",
  );
}
