import { createRequire } from "node:module";
import { resolve } from "node:path";
import { scriptsOf } from "./user-scripts.js";
import { remember } from "../remember.js";
import { parseScript } from "../source/parse-script.js";
import { chainOf, isTopLevel } from "../source/syntax.js";

const answers = new Map<string, boolean>();

/** Whether evaluating the file would run the job: it is the entry, or starts a Spark session. */
export function isJob(file: string): boolean {
  return remember(answers, file, () => file === entryFile() || startsSpark(file));
}

function entryFile(): string | undefined {
  try {
    return createRequire(import.meta.url).resolve(resolve(process.argv[1]));
  } catch {
    // `node --eval` and the REPL have none.
    return undefined;
  }
}

function startsSpark(file: string): boolean {
  const script = scriptsOf(file).at(0);
  if (!script) return false;
  const parsed = parseScript(script);
  return parsed.nodes.some(
    (node) =>
      node.type === "CallExpression" &&
      chainOf(node.callee).names.at(-1) === "getOrCreate" &&
      /SparkSession|\.builder\(/.test(parsed.textOf(node)) &&
      isTopLevel(parsed, node),
  );
}
