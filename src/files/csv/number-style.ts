import type { DecimalMark } from "../input-options.js";

/** "1.234" and "1,234" are a thousand and more in one country, and little over one in another. */
export const AMBIGUOUS_NUMBER = /^-?[1-9]\d{0,2}[.,]\d{3}$/;

const FRACTIONS: Record<DecimalMark, RegExp> = {
  point: /^-?\d*\.\d+(?:e[+-]?\d+)?$/i,
  comma: /^-?\d*,\d+(?:e[+-]?\d+)?$/i,
};
export const GROUPED_NUMBERS: Record<DecimalMark, RegExp> = {
  point: /^-?[1-9]\d{0,2}(?:[,'’\s]\d{3})+(?:\.\d+)?$/,
  comma: /^-?[1-9]\d{0,2}(?:[.'’\s]\d{3})+(?:,\d+)?$/,
};

/** How a column writes its numbers. */
export interface NumberStyle {
  /** Undefined where the numbers could be read either way. */
  readonly mark: DecimalMark | undefined;
  /** Thousands separators are taken only on the user's word: 192.168.100.200 is no number. */
  readonly isGrouped: boolean;
}

/** The mark that some of the cells show beyond doubt. Where none does, the delimiter hints. */
export function detectMark(cells: readonly string[], delimiter: string): DecimalMark | undefined {
  if (delimiter === ",") return "point";
  const shows = (mark: DecimalMark): boolean =>
    cells.some((cell) => FRACTIONS[mark].test(cell) && !AMBIGUOUS_NUMBER.test(cell));
  if (shows("point")) return "point";
  if (shows("comma")) return "comma";
  return delimiter === ";" ? undefined : "point";
}

/**
 * A number of this style as JavaScript writes it, or undefined if its marks are not the style's.
 */
export function toPlainNumber(cell: string, { mark, isGrouped }: NumberStyle): string | undefined {
  let text = cell.trim().replace(/^\u2212/, "-");
  if (mark && isGrouped && GROUPED_NUMBERS[mark].test(text)) {
    text = text.replace(mark === "point" ? /[^\d.-]/g : /[^\d,-]/g, "");
  }
  if (mark === undefined) return AMBIGUOUS_NUMBER.test(text) ? undefined : text;
  if (mark === "point") return text;
  return text.includes(".") ? undefined : text.replace(",", ".");
}
