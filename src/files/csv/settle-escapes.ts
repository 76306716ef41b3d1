import { invalidInput, type ReaderOptions } from "../input-file.js";
import type { Escape } from "../input-options.js";
import { peek, reaches } from "../peek.js";
import type { Source } from "../source.js";
import { EscapeScanner } from "./escape-scanner.js";

/** How much is read, past the first backslash in quotes, to see what it means. */
const JUDGED_LENGTH = 1024 * 1024;

/**
 * Gives a function that turns a file's text into RFC 4180. The two kinds of escape read a file
 * alike up to its first backslash inside quotes, so that is where one is chosen, however late it
 * comes.
 */
export function escapeSettler(
  delimiter: string,
  { escape: given, reporter }: ReaderOptions,
): (source: Source, text: AsyncIterable<string>) => AsyncIterable<string> {
  // What one file of a folder has shown, or was told of it, stands for the next that shows nothing.
  let earlier: Escape | undefined;

  function choose({ name, isSparks }: Source, text: string, isWhole: boolean): Escape {
    const fitting = escapesThatFit(text, delimiter, isWhole);
    if (fitting.length === 0) {
      throw invalidInput(
        name,
        'its quoted cells fit neither way to write a quote. Give --escape quote for "", or ' +
          '--escape backslash for \\".',
      );
    }
    if (fitting.length === 1) return fitting[0];
    if (earlier) return earlier;
    reporter.note(
      isSparks
        ? `${name}: taking a backslash in quotes for an escape, as Spark does (see --escape).`
        : `${name}: keeping the backslashes in quotes. If Spark wrote it, give --escape backslash.`,
    );
    return isSparks ? "backslash" : "quote";
  }

  return async function* settle(source, text): AsyncGenerator<string, void> {
    if (given) return yield* rewritten(text, new EscapeScanner(given, delimiter), given);
    const before = new EscapeScanner("backslash", delimiter);
    const pieces = text[Symbol.asyncIterator]() as AsyncIterator<string, void>;
    const rest: AsyncIterable<string, void> = { [Symbol.asyncIterator]: () => pieces };
    for (let step = await pieces.next(); !step.done; step = await pieces.next()) {
      const at = before.findBackslash(step.value);
      if (before.isBroken || at < 0) {
        yield step.value;
        if (before.isBroken) return yield* rest;
        continue;
      }
      const { taken, all } = await peek(rest, reaches(JUDGED_LENGTH));
      const isWhole = !reaches(JUDGED_LENGTH)(taken);
      const tail = step.value.slice(at);
      earlier = choose(source, `"${tail}${taken.join("")}`, isWhole);
      yield earlier === "quote" ? step.value : step.value.slice(0, at) + before.rewrite(tail);
      return yield* rewritten(all, before, earlier);
    }
  };
}

/** `text` starts a quoted cell. */
function escapesThatFit(text: string, delimiter: string, isWhole: boolean): Escape[] {
  const [quote, backslash] = (["quote", "backslash"] as const).map((escape) => {
    const scanner = new EscapeScanner(escape, delimiter);
    scanner.rewrite(text);
    scanner.isBroken ||= isWhole && scanner.isInQuotes;
    return scanner;
  });
  if (!backslash.isBroken && !backslash.hasStrayQuote) {
    if (quote.isBroken || quote.hasStrayQuote)
      return text.includes('\\"') ? ["backslash"] : ["quote"];
    return backslash.hasLoneBackslash ? ["quote"] : ["quote", "backslash"];
  }
  return quote.isBroken && text.includes('\\"') ? [] : ["quote"];
}

async function* rewritten(
  text: AsyncIterable<string>,
  scanner: EscapeScanner,
  escape: Escape,
): AsyncGenerator<string, void> {
  for await (const piece of text) yield escape === "quote" ? piece : scanner.rewrite(piece);
}
