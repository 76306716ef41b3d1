import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { SparkNodeError } from "../../errors.js";
import { cannotRead, invalidInput, isSameName } from "../input-file.js";

/** A `key=value` folder. */
export interface PartitionStep {
  readonly key: string;
  /** As the folder's name has it, with Spark's escapes. */
  readonly escaped: string;
}

export interface Part {
  readonly path: string;
  readonly size: number;
  /** From the outermost folder in. Every part has the same keys. */
  readonly partition: readonly PartitionStep[];
}

/** Tables whose folders also hold the files of rows that were deleted or replaced. */
const TABLE_LOGS = new Map([
  ["_delta_log", "Delta Lake"],
  [".hoodie", "Hudi"],
]);
const STREAM_LOG = "_spark_metadata";

/** The files that Spark would read of a folder, in the order of their paths. */
export function listParts(folder: string): Part[] {
  let parts: Part[];
  try {
    parts = [...walk(folder, [], undefined)];
  } catch (error) {
    if (error instanceof SparkNodeError) throw error;
    throw cannotRead((error as NodeJS.ErrnoException).path ?? folder, error);
  }
  if (parts.length === 0) {
    throw invalidInput(folder, "it has no data files. Names that start with _ or . do not count.");
  }
  const [first] = parts;
  const odd = parts.find(
    ({ partition }) =>
      partition.length !== first.partition.length ||
      partition.some(({ key }, at) => !isSameName(key, first.partition[at].key)),
  );
  if (!odd) return parts;
  throw invalidInput(
    odd.path,
    `it is partitioned by (${keysOf(odd)}), and ${first.path} by (${keysOf(first)}). ` +
      "Move one of them, or give a folder further in.",
  );
}

/** Spark writes a character that a path cannot hold as % and its code. It never escapes UTF-8. */
export function unescapeName(escaped: string): string {
  return escaped.replace(/%([\da-f]{2})/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
}

function* walk(
  folder: string,
  partition: readonly PartitionStep[],
  committed: ReadonlySet<string> | undefined,
): Generator<Part> {
  const names = readdirSync(folder).sort();
  for (const name of names) {
    if (TABLE_LOGS.has(name)) throw versionedTable(folder, TABLE_LOGS.get(name));
  }
  if (names.includes(STREAM_LOG)) committed = committedFiles(join(folder, STREAM_LOG));
  for (const name of names.filter((own) => !isHidden(own))) {
    const path = join(folder, name);
    const stats = statSync(path);
    if (!stats.isDirectory()) {
      if (committed?.has(name) ?? true) yield { path, size: stats.size, partition };
      continue;
    }
    const [, key, escaped] = /^([^=]+)=(.+)$/s.exec(name) ?? [];
    if (key !== undefined) {
      yield* walk(path, [...partition, { key: unescapeName(key), escaped }], committed);
    } else if (!walk(path, partition, committed).next().done) {
      throw plainFolder(folder, path);
    }
  }
}

/** Markers such as _SUCCESS, checksums, and what is still being written. */
function isHidden(name: string): boolean {
  return /^\.|^_[^=]*$|\._COPYING_$/s.test(name);
}

/** A stream's log lists each finished batch's files. Others are what a failed batch left. */
function committedFiles(log: string): Set<string> {
  const batches = readdirSync(log).filter((name) => /^\d+(?:\.compact)?$/.test(name));
  // The first line is the log's version.
  const lines = batches.flatMap((name) =>
    readFileSync(join(log, name), "utf8").split("\n").slice(1),
  );
  return new Set(
    lines.filter(Boolean).map((line) => basename((JSON.parse(line) as { path: string }).path)),
  );
}

function plainFolder(folder: string, path: string): SparkNodeError {
  const isIceberg =
    readdirSync(folder).includes("metadata") &&
    readdirSync(join(folder, "metadata")).some((name) => name.endsWith(".metadata.json"));
  if (isIceberg) return versionedTable(folder, "Iceberg");
  return invalidInput(
    path,
    "it is a folder with files, and is not named key=value as a partition is. Give it as the " +
      "input, or move it.",
  );
}

function versionedTable(folder: string, format: string | undefined): SparkNodeError {
  return invalidInput(
    folder,
    `it is a table of ${format}, whose log says which files count. Have Spark read the table and ` +
      "write a sample as Parquet.",
  );
}

function keysOf({ partition }: Part): string {
  return partition.map(({ key }) => key).join(", ");
}
