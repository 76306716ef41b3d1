import { invalidInput } from "../input-file.js";
import { isBlank, LINE_END, type Dialect } from "./csv-records.js";

const DELIMITERS = [",", ";", "\t", "|"];
const JUDGED_LINES = 100;

/** `head` is the start of the text. `usual` is the delimiter that the file's name suggests. */
export function detectDialect(
  name: string,
  head: string,
  usual: string,
  given: string | undefined,
): Dialect {
  const lines = head
    .replace(/"[^"]*"/g, "x")
    .split(LINE_END)
    .filter((line) => !isBlank(line))
    .slice(0, JUDGED_LINES);
  const delimiter = given?.replace(/^(?:tab|\\t)$/, "\t") || detectDelimiter(name, lines, usual);
  const laterCells = lines.flatMap((line) => line.split(delimiter).slice(1)).filter(Boolean);
  const isSpaced = laterCells.length > 0 && laterCells.every((cell) => cell.startsWith(" "));
  return { delimiter, isSpaced };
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
