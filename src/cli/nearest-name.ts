import { closest, distance } from "fastest-levenshtein";

const MAX_LISTED = 30;

/** What follows "There is no X.": the name that was probably meant, and all that there are. */
export function nearestName(given: string, names: readonly string[]): string {
  if (names.length === 0) return "There are none.";
  const lowered = names.map((name) => name.toLowerCase());
  const nearest = closest(given.toLowerCase(), lowered);
  const isNear = distance(given.toLowerCase(), nearest) <= Math.max(2, given.length / 3);
  const suggestion = isNear ? `Did you mean ${names[lowered.indexOf(nearest)]}? ` : "";
  const more = names.length > MAX_LISTED ? `, and ${names.length - MAX_LISTED} more` : "";
  return `${suggestion}The choices are: ${names.slice(0, MAX_LISTED).join(", ")}${more}.`;
}
