import { invalidInput, type Reporter } from "../input-file.js";
import type { Source } from "../source.js";
import { isBlank, LINE_END, type Dialect } from "./csv-records.js";

/** How much of a file is read to find its delimiter. */
export const HEAD_LENGTH = 64 * 1024;

const DELIMITERS = [",", ";", "\t", "|"];
const JUDGED_LINES = 100;
/** A quoted cell, by RFC 4180 and with backslash escapes. */
const QUOTED = [/"[^"]*"/g, /"[^"\\]*(?:\\.[^"\\]*)*"/gs];

/** `head` is the start of the text. `usual` is the delimiter that the file's name suggests. */
export function detectDialect(
  source: Source,
  head: string,
  usual: string,
  given: string | undefined,
  reporter: Reporter,
): Dialect {
  const [byQuote, byBackslash] = QUOTED.map((quoted) =>
    head
      .replace(quoted, "\0")
      .split(LINE_END)
      .filter((line) => !isBlank(line))
      .slice(0, JUDGED_LINES),
  );
  // Under the wrong escape, a quoted cell ends before its delimiter, or never.
  const misread = (lines: string[]): number => lines.join().split(/\0[^,;\t|\0]|"/).length;
  const lines = misread(byBackslash) < misread(byQuote) ? byBackslash : byQuote;
  const named = given?.replace(/^(?:tab|\\t)$/, "\t");
  if (source.isSparks) {
    const whole = head.length >= HEAD_LENGTH && lines.length > 1 ? lines.slice(0, -1) : lines;
    return {
      delimiter: named || sparksDelimiter(source.name, whole, usual, reporter),
      isSpaced: false,
    };
  }
  const delimiter = named || detectDelimiter(source.name, lines, usual);
  const laterCells = lines.flatMap((line) => line.split(delimiter).slice(1)).filter(Boolean);
  const isSpaced = laterCells.length > 0 && laterCells.every((cell) => cell.startsWith(" "));
  return { delimiter, isSpaced };
}

/** Spark gives every row the same number of cells. Only a plain case of its default goes untold. */
function sparksDelimiter(
  name: string,
  lines: readonly string[],
  usual: string,
  reporter: Reporter,
): string {
  const fitting = DELIMITERS.filter(
    (delimiter) => agreeingLines(lines, delimiter) === lines.length,
  );
  if (fitting.every((delimiter) => delimiter === usual)) return usual;
  const chosen = fitting.includes(usual) ? usual : fitting[0];
  reporter.note(
    `${name}: taking ${JSON.stringify(chosen)} to separate its cells (see --delimiter).`,
  );
  return chosen;
}

/** The one that splits the most lines into the same number of cells. */
function detectDelimiter(name: string, lines: readonly string[], usual: string): string {
  const scores = DELIMITERS.map((delimiter) => agreeingLines(lines, delimiter));
  const best = Math.max(...scores);
  if (best === 0 || best < lines.length / 2) return usual;
  const candidates = DELIMITERS.filter((_, at) => scores[at] === best);
  // A name or a number may hold a comma, but hardly any of the others.
  const rare = candidates.filter((delimiter) => delimiter !== ",");
  if (candidates.length === 1) return candidates[0];
  if (rare.length === 1) return rare[0];
  const shown = rare.map((delimiter) => JSON.stringify(delimiter)).join(" or ");
  throw invalidInput(name, `its cells may be separated by ${shown}. Say which with --delimiter.`);
}

function agreeingLines(lines: readonly string[], delimiter: string): number {
  const linesByWidth = new Map<number, number>();
  for (const { length: width } of lines.map((line) => line.split(delimiter))) {
    if (width > 1) linesByWidth.set(width, (linesByWidth.get(width) ?? 0) + 1);
  }
  return Math.max(0, ...linesByWidth.values());
}
