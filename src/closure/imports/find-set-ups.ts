import { basename, isAbsolute } from "node:path";
import { executedSource } from "../inspect/scripts.js";
import { parseScript, type ParsedScript } from "../source/parse-script.js";
import { setUpsIn, type SetUp } from "../source/set-ups.js";
import { packageOf } from "./owner.js";
import { resolveImport, type Import } from "./resolve-import.js";
import { userScripts } from "./user-scripts.js";

export interface FoundSetUp extends SetUp {
  readonly parsed: ParsedScript;
  /** The file that has the statement. */
  readonly file: string;
  readonly from: Import;
  /** The file that it changes. */
  readonly target: string;
}

/** The statements, in any of the user's loaded files, that change one of the bundled modules. */
export function findSetUps(bundled: ReadonlySet<string>): FoundSetUp[] {
  const units = new Set(Array.from(bundled, unitOf));
  const hasUsersFile = [...bundled].some((file) => !packageOf(file));
  const names = [...units].map((unit) => basename(unit));
  const mayName = (text: string): boolean => hasUsersFile || names.some((it) => text.includes(it));

  return userScripts().flatMap((script) => {
    const { file } = script;
    if (file === undefined || !mayName(executedSource(script))) return [];
    const parsed = parseScript(script);
    return setUpsIn(parsed).flatMap((setUp) => {
      const kind = script.isModule ? "effect" : "require";
      const from: Import = { kind, specifier: setUp.specifier, importer: file };
      const target = mayName(setUp.specifier) ? resolveImport(from) : undefined;
      const isBundled = target !== undefined && isAbsolute(target) && units.has(unitOf(target));
      return isBundled ? [{ ...setUp, parsed, file, from, target }] : [];
    });
  });
}

/** The files of a package share their state. */
function unitOf(file: string): string {
  return packageOf(file)?.folder ?? file;
}
