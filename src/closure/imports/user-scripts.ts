import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { types } from "node:util";
import { addScript, listedScripts, type Script } from "../inspect/scripts.js";
import { remember } from "../remember.js";
import { esbuild } from "./esbuild.js";
import { ownerOf } from "./owner.js";

export const commonJsModules = createRequire(import.meta.url).cache;

const TYPESCRIPT = /\.c?tsx?$/;
const collected = new Map<string, Script | undefined>();

/** The user's own files that have been loaded. */
export function userScripts(): Script[] {
  const listed = listedScripts();
  const files = new Set(listed.map(({ file }) => file));
  // V8 forgets a CommonJS module once it has no function left.
  const others = Object.keys(commonJsModules).flatMap((file) =>
    files.has(file) ? [] : (remember(collected, file, () => readAgain(file)) ?? []),
  );
  return [...listed, ...others];
}

/** None if the file has not been loaded. */
export function scriptsOf(file: string): Script[] {
  return userScripts().filter((script) => script.file === file);
}

function readAgain(file: string): Script | undefined {
  if (ownerOf(file) !== "user" || !/\.c?[jt]sx?$/.test(file) || !existsSync(file)) return undefined;
  if (types.isModuleNamespaceObject(commonJsModules[file]?.exports)) return undefined;
  const text = readFileSync(file, "utf8");
  const options = { format: "cjs", sourcemap: "inline", sourcefile: file } as const;
  const loader = file.endsWith("x") ? "tsx" : "ts";
  const source = TYPESCRIPT.test(file)
    ? esbuild().transformSync(text, { ...options, loader }).code
    : text;
  return addScript({ id: file, file, owner: "user", isModule: false }, source);
}
