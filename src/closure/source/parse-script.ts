import type { Debugger } from "node:inspector";
import { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { remember } from "../../remember.js";
import { executedSource, type Script } from "../inspect/scripts.js";

const parsed = new WeakMap<Script, ParsedScript>();

export function parseScript(script: Script): ParsedScript {
  return remember(parsed, script, () => new ParsedScript(script, executedSource(script)));
}

/** The offset in a script's source of a place that the inspector gives. */
export function offsetOf(
  script: Script,
  { lineNumber, columnNumber = 0 }: Debugger.Location,
): number {
  const { line, column } = script.start ?? { line: 0, column: 0 };
  return (
    parseScript(script).lineStarts[lineNumber - line] +
    columnNumber -
    (lineNumber === line ? column : 0)
  );
}
