import { parse } from "acorn";
import type { Variable } from "eslint-scope";
import { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { topLevelVariables } from "../../modules/syntax/syntax.js";
import { ownValue } from "../../graph/own-value.js";

let session: ParsedScript | undefined;

/** The declaration of a variable among the lines that were entered at Node's prompt. */
export function declaredAtPrompt(
  name: string,
): { parsed: ParsedScript; variable: Variable } | undefined {
  const isLoaded = (process as { moduleLoadList?: string[] }).moduleLoadList?.includes(
    "NativeModule repl",
  );
  const lines =
    isLoaded && ownValue(Reflect.get(process.getBuiltinModule("node:repl"), "repl"), "lines");
  if (!Array.isArray(lines)) return undefined;
  const source = wholeStatements(lines as string[]);
  if (session?.source !== source)
    session = new ParsedScript({ file: undefined, isModule: false, isPrompt: true }, source);
  const variable = topLevelVariables(session).find(
    (it) => it.name === name && it.defs.length === 1,
  );
  return variable && { parsed: session, variable };
}

/** Ends each entry with a semicolon, so that the next cannot be read as more of it. */
function wholeStatements(lines: readonly string[]): string {
  let [source, entry] = ["", ""];
  for (const line of lines) {
    entry += `${line}\n`;
    try {
      parse(source + entry, { ecmaVersion: "latest", allowAwaitOutsideFunction: true });
      [source, entry] = [`${source}${entry};`, ""];
    } catch (error) {
      // An entry that is wrong before its end will not be mended by more lines.
      if ((error as { raisedAt: number }).raisedAt < source.length + entry.length) entry = "";
    }
  }
  return source;
}
