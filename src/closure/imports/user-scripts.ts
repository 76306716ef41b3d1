import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { types } from "node:util";
import { esbuild } from "../../modules/esbuild.js";
import { ownerOf } from "../../modules/owner.js";
import { resolveImport } from "../../modules/resolve-import.js";
import type { ParsedScript } from "../../modules/syntax/parsed-script.js";
import { isTopLevel, requiredBy, stringIn, viteImportOf } from "../../modules/syntax/syntax.js";
import { remember } from "../../remember.js";
import { addScript, executedSource, listedScripts, type Script } from "../inspect/scripts.js";
import { parseScript } from "../source/parse-script.js";

export const commonJsModules = createRequire(import.meta.url).cache;

const collected = new Map<string, Script | undefined>();
const importedFiles = new WeakMap<Script, string[]>();

/** The user's own files that have been loaded, in the order in which their top levels ended. */
export function userScripts(): Script[] {
  const scripts = new Map(
    listedScripts()
      .filter(isReadable)
      .map((script) => [script.file as string, script]),
  );
  // V8 forgets a script once it has no function left, unless it is an ES module.
  const recall = (file: string, isModule: boolean): void => {
    const script = scripts.get(file) ?? remember(collected, file, () => readAgain(file, isModule));
    if (script) scripts.set(file, script);
  };
  for (const [file, module] of Object.entries(commonJsModules)) {
    if (!types.isModuleNamespaceObject(module?.exports)) recall(file, false);
  }
  for (const script of scripts.values())
    for (const file of filesImportedBy(script)) recall(file, !usesRequire(script));

  return loadOrder([...scripts.values()]).flatMap((file) => scripts.get(file) ?? []);
}

/** The scripts' files, and those of packages that they import, in the order in which each ended. */
export function loadOrder(scripts: readonly Script[]): string[] {
  const byFile = new Map(scripts.map((script) => [script.file as string, script]));
  const [seen, ordered] = [new Set<string>(), [] as string[]];
  const visit = (file: string): void => {
    if (seen.has(file)) return;
    seen.add(file);
    const script = byFile.get(file);
    if (script) filesImportedBy(script).forEach(visit);
    ordered.push(file);
  };
  const imported = new Set(scripts.flatMap(filesImportedBy));
  [...[...byFile.keys()].filter((file) => !imported.has(file)), ...byFile.keys()].forEach(visit);
  return ordered;
}

/** Whether a script's imports were calls of `require` when it ran. */
export function usesRequire(script: Script): boolean {
  return !script.isModule && !executedSource(script).includes("__vite_ssr_");
}

/** What a specifier leads to, for the script that has it. */
export function resolveIn({ script, source }: ParsedScript, specifier: string): string | undefined {
  const kind = script.isModule || source.includes("__vite_ssr_") ? "import" : "require";
  const importer = script.file ?? `${process.cwd()}/prompt`;
  return (
    resolveImport({ kind, specifier, importer }) ??
    resolveImport({ kind: "import", specifier, importer })
  );
}

/** The files that a script loads at its top level. */
export function filesImportedBy(script: Script): string[] {
  return remember(importedFiles, script, () => {
    const parsed = parseScript(script);
    return parsed.nodes
      .flatMap((node) => {
        const specifier =
          "source" in node ? stringIn(node.source) : (requiredBy(node) ?? viteImportOf(node));
        return specifier !== undefined && isTopLevel(parsed, node)
          ? resolveIn(parsed, specifier)
          : undefined;
      })
      .filter((it) => it !== undefined);
  });
}

/** The driver's Node may know syntax that the parser does not, in a file that no function needs. */
function isReadable(script: Script): boolean {
  try {
    return Boolean(parseScript(script));
  } catch {
    return false;
  }
}

function readAgain(file: string, isModule: boolean): Script | undefined {
  if (ownerOf(file) !== "user" || !/\.[cm]?[jt]sx?$/.test(file) || !existsSync(file))
    return undefined;
  try {
    const { code } = esbuild().transformSync(readFileSync(file, "utf8"), {
      format: isModule ? "esm" : "cjs",
      loader: file.endsWith("x") ? "tsx" : "ts",
      target: "es2024",
      sourcemap: "inline",
      sourcefile: file,
    });
    return addScript({ id: file, file, owner: "user", isModule }, code);
  } catch {
    // A loader of the user's own has compiled it, or it was imported where that did not run.
    return undefined;
  }
}
