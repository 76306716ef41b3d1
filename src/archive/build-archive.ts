import { zipSync, type Zippable } from "fflate";
import { parse } from "node:path";
import { SparkNodeError } from "../errors.js";
import { moduleFunctions, type ExportedFunction } from "../modules/module-functions.js";
import { EntryModule, type PackedModule } from "../modules/bundle-module.js";
import type { TravelOptions } from "../modules/travel-options.js";
import { ReadWatcher } from "../modules/watch-reads.js";
import type { ArchiveFormat, Entries } from "./archive-format.js";
import { jarFormat } from "./jar-format.js";
import { payload } from "./payload.js";
import { zipFormat } from "./zip-format.js";

export interface BuiltArchive extends Pick<PackedModule, "sizes" | "warnings"> {
  readonly bytes: Uint8Array;
  readonly entries: Entries;
  readonly functions: readonly ExportedFunction[];
  /** Functions of a kind that this format cannot offer. */
  readonly leftOut: readonly ExportedFunction[];
}

/** Zip stores local time, so this gives the same bytes in every time zone. */
const ENTRY_TIME = "2000-01-01T12:00:00";

/** Makes the .zip or .jar that `outputFile` names: the same bytes whenever and wherever it runs. */
export async function buildArchive(
  entry: string,
  outputFile: string,
  options: TravelOptions = {},
): Promise<BuiltArchive> {
  const format = formatOf(outputFile);
  const module = new EntryModule(entry, options);
  // What is too large is refused before any of it is loaded.
  module.gather();
  const { all, missing } = await load(module, entry);
  const functions = all.filter(({ definition }) => format.holds(definition.kind));
  const leftOut = all.filter((exported) => !functions.includes(exported));
  if (functions.length === 0) {
    throw new SparkNodeError(
      "ERR_INVALID_ARGUMENT",
      `${entry} exports only partition, group, cogroup and stateful functions, which SQL cannot ` +
        `call, so ${outputFile} would be empty. Build a .zip, or use them from a TypeScript job.`,
    );
  }
  checkNamesDiffer(functions.filter(({ definition }) => jarFormat.holds(definition.kind)));
  const binding = format.binding(functions);
  const packed = module.packed();
  const entries = { ...binding, ...payload(format.folder, functions, packed) };
  const bytes = zip(entries);
  return {
    bytes,
    entries,
    functions,
    leftOut,
    sizes: packed.sizes,
    warnings: [...packed.warnings, ...missing, ...(format.warnings ?? [])],
  };
}

/** The module's functions, and a warning for each file that it needs and executors will lack. */
async function load(
  module: EntryModule,
  entry: string,
): Promise<{ all: ExportedFunction[]; missing: string[] }> {
  const bundled = module.inPlace();
  const watcher = new ReadWatcher(module);
  const all = await moduleFunctions(bundled, entry).finally(() => watcher.stop());
  return { all, missing: watcher.warnings() };
}

export function zip(entries: Entries): Uint8Array {
  // A crate is compressed already.
  const leveled = Object.entries(entries).map(([path, bytes]) => [
    path,
    [bytes, { level: path.endsWith(".crate") ? 0 : 9 }],
  ]);
  return zipSync(Object.fromEntries(leveled) as Zippable, { mtime: ENTRY_TIME });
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
