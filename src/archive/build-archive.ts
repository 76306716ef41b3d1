import { zipSync } from "fflate";
import { parse } from "node:path";
import { SparkNodeError } from "../errors.js";
import { moduleFunctions, type ExportedFunction } from "../modules/module-functions.js";
import type { BundledModule } from "../modules/bundle-module.js";
import type { ArchiveFormat, Entries } from "./archive-format.js";
import { jarFormat } from "./jar-format.js";
import { payload } from "./payload.js";
import { zipFormat } from "./zip-format.js";

export interface BuiltArchive extends Pick<BundledModule, "inputs" | "warnings"> {
  readonly bytes: Uint8Array;
  readonly entries: Entries;
  readonly functions: readonly ExportedFunction[];
  /** Functions of a kind that this format cannot offer. */
  readonly leftOut: readonly ExportedFunction[];
}

/** Zip stores local time, so this gives the same bytes in every time zone. */
const ENTRY_TIME = "2000-01-01T12:00:00";

/** Makes the .zip or .jar that `outputFile` names: the same bytes whenever and wherever it runs. */
export function buildArchive(entry: string, outputFile: string): BuiltArchive {
  const format = formatOf(outputFile);
  const module = moduleFunctions(entry);
  const functions = module.functions.filter(({ definition }) => format.holds(definition.kind));
  const leftOut = module.functions.filter((exported) => !functions.includes(exported));
  if (functions.length === 0) {
    throw new SparkNodeError(
      "ERR_INVALID_ARGUMENT",
      `${entry} exports only partition, group and cogroup functions, which SQL cannot call, so ` +
        `${outputFile} would be empty. Build a .zip, or use them from a TypeScript job.`,
    );
  }
  checkNamesDiffer(functions.filter(({ definition }) => jarFormat.holds(definition.kind)));
  const entries = { ...format.binding(functions), ...payload(format.folder, functions, module) };
  const bytes = zipSync(entries, { level: 9, mtime: ENTRY_TIME });
  return { bytes, entries, functions, leftOut, inputs: module.inputs, warnings: module.warnings };
}

function formatOf(outputFile: string): ArchiveFormat {
  const { name, ext } = parse(outputFile);
  if (ext === ".zip") return zipFormat(name);
  if (ext === ".jar") return jarFormat;
  throw new SparkNodeError(
    "ERR_INVALID_ARGUMENT",
    `Cannot build ${outputFile}. End its name in .zip for PySpark, or in .jar for Scala, Java, ` +
      "SQL and Spark Connect.",
  );
}

function checkNamesDiffer(sqlFunctions: readonly ExportedFunction[]): void {
  const seen = new Map<string, string>();
  for (const { exportName } of sqlFunctions) {
    const twin = seen.get(exportName.toLowerCase());
    if (twin !== undefined) {
      throw new SparkNodeError(
        "ERR_INVALID_ARGUMENT",
        `SQL ignores case, so the exports ${twin} and ${exportName} would be one function. ` +
          "Rename one of them.",
      );
    }
    seen.set(exportName.toLowerCase(), exportName);
  }
}
