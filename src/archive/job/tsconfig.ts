import { parseExpressionAt, type ObjectExpression } from "acorn";
import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { packageNamedBy } from "../../modules/module-graph.js";
import { foldersAbove } from "../../modules/packages/installed.js";
import { isFile } from "../../modules/syntax/named-files.js";
import { stringIn } from "../../modules/syntax/syntax.js";
import { isWithin } from "../../modules/travel-options.js";

export function nearestTsconfig(folder: string): string | undefined {
  return foldersAbove(folder)
    .map((it) => join(it, "tsconfig.json"))
    .find(isFile);
}

/** The one that `submit` would compile the job by from here, or else the job's own. */
export function tsconfigFor(main: string): string | undefined {
  const named = process.env.TSX_TSCONFIG_PATH;
  if (named) return resolve(named);
  const here = nearestTsconfig(process.cwd());
  return here && isWithin(main, dirname(here)) ? here : nearestTsconfig(dirname(main));
}

/** These files with those that they extend, and the packages in which the rest are. */
export function withExtended(tsconfigs: Iterable<string>): {
  files: string[];
  packages: [name: string, from: string][];
} {
  const files = new Set(tsconfigs);
  const packages: [string, string][] = [];
  for (const file of files) {
    for (const base of basesOf(file)) {
      const named = packageNamedBy(base, file);
      const path = [base, `${base}.json`].map((it) => resolve(dirname(file), it)).find(isFile);
      if (named) packages.push(named);
      else if (path) files.add(path);
    }
  }
  return { files: [...files], packages };
}

/** A tsconfig.json may have comments and trailing commas, as JavaScript may. */
function basesOf(file: string): string[] {
  let properties: ObjectExpression["properties"];
  try {
    const parsed = parseExpressionAt(readFileSync(file, "utf8"), 0, { ecmaVersion: "latest" });
    properties = parsed.type === "ObjectExpression" ? parsed.properties : [];
  } catch {
    // It is empty, or the compiler reports what is wrong with it.
    return [];
  }
  return properties
    .flatMap((it) => (it.type === "Property" && stringIn(it.key) === "extends" ? [it.value] : []))
    .flatMap((value) => (value.type === "ArrayExpression" ? value.elements : [value]))
    .flatMap((node) => (node && stringIn(node)) ?? []);
}
