import type { AnyNode } from "acorn";
import { statSync } from "node:fs";
import { dirname, isAbsolute, resolve } from "node:path";
import type { ParsedScript } from "./parsed-script.js";
import { isPassedTo, requiredBy, stringIn, viteImportOf } from "./syntax.js";

const LONGEST_PATH = 255;

/** The files of this machine that these nodes hand to a call by a relative path. */
export function namedFiles(
  parsed: ParsedScript,
  nodes: readonly AnyNode[],
): { node: AnyNode; file: string }[] {
  return nodes.flatMap((node) => {
    const [text, call] = [stringIn(node), parsed.parentOf(node)];
    const isOperand = call?.type === "CallExpression" || call?.type === "NewExpression";
    if (text === undefined || !isOperand || (requiredBy(call) ?? viteImportOf(call)) !== undefined)
      return [];
    const file = fileAt(text, parsed.script.file);
    return file === undefined || isPassedTo(parsed, node, /^sparkFile$/) ? [] : [{ node, file }];
  });
}

/** The file that a relative path names, from the working folder or from beside `module`. */
export function fileAt(path: string, module?: string): string | undefined {
  if (path.length > LONGEST_PATH || isAbsolute(path) || /[\0\n]/.test(path)) return undefined;
  return [".", ...(module === undefined ? [] : [dirname(module)])]
    .map((folder) => resolve(folder, path))
    .find(isFile);
}

export function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
