import { InvalidArgumentError, Option } from "commander";
import { nearestName } from "./nearest-name.js";

/** An option that takes one of some words, and suggests the nearest after a typo. */
export function choiceOption(flags: string, help: string, words: readonly string[]): Option {
  return new Option(flags, help).choices(words).argParser((given) => {
    const word = given.toLowerCase();
    if (words.includes(word)) return word;
    throw new InvalidArgumentError(nearestName(given, words));
  });
}

export function wholeNumber(max: number): (given: string) => number {
  return (given) => {
    if (/^\d+$/.test(given) && Number(given) <= max) return Number(given);
    throw new InvalidArgumentError(`Give a whole number from 0 to ${max}.`);
  };
}

/** Gathers an option that may be given more than once. */
export function repeated(given: string, earlier: string[] = []): string[] {
  return [...earlier, given];
}

/** Gathers names between commas. One that holds a comma goes in backticks, as in SQL. */
export function nameList(given: string, earlier: string[] = []): string[] {
  const names = (given.match(/(?:`[^`]*`|[^,])+/g) ?? []).map((name) => name.trim());
  return [...earlier, ...names.map((name) => name.replace(/^`(.*)`$/, "$1"))];
}
