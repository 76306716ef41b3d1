import { statSync } from "node:fs";
import { detectFormat } from "./detect-format.js";
import { joinFiles } from "./folder/join-files.js";
import { listParts } from "./folder/list-parts.js";
import { withPartitions } from "./folder/with-partitions.js";
import {
  cannotRead,
  invalidInput,
  isSameName,
  type InputFile,
  type Reader,
  type ReaderOptions,
} from "./input-file.js";
import type { InputFormat } from "./input-options.js";
import { openSource, type Source } from "./source.js";

const READERS: Record<InputFormat, () => Promise<Reader>> = {
  csv: async () => (await import("./csv/read-csv.js")).readCsv,
  tsv: async () => (await import("./csv/read-csv.js")).readTsv,
  json: async () => (await import("./json/read-json.js")).readJson,
  jsonl: async () => (await import("./json/read-json.js")).readJson,
  text: async () => (await import("./text/read-text.js")).readText,
  arrow: async () => joinFiles((await import("./arrow/read-arrow.js")).readArrow),
  parquet: async () => joinFiles((await import("./parquet/read-parquet.js")).readParquet),
  orc: async () => joinFiles((await import("./orc/read-orc.js")).readOrc),
};

/** Opens a file, a folder of files, or standard input, which is "-". */
export async function openInput(
  path: string,
  options: ReaderOptions,
): Promise<{ name: string; file: InputFile }> {
  const stats = path === "-" ? undefined : statOf(path);
  if (stats?.isDirectory()) return { name: path, file: await openFolder(path, options) };
  const name = stats ? path : "standard input";
  const source = await openSource(path, options.reporter.progress(name, stats?.size));
  if (source.head.length === 0) throw invalidInput(name, "it is empty.");
  return { name, file: await read([source], options) };
}

async function openFolder(folder: string, options: ReaderOptions): Promise<InputFile> {
  const parts = listParts(folder);
  const size = parts.reduce((sum, part) => sum + part.size, 0);
  const onRead = options.reporter.progress(folder, size);
  const sources: Source[] = [];
  for (const { path } of parts) sources.push(await openSource(path, onRead));

  const keys = parts[0].partition.map(({ key }) => key);
  const declared = options.declared.filter(
    ({ name }) => !keys.some((key) => isSameName(key, name)),
  );
  const reporter = { ...options.reporter, progress: () => onRead };
  // A task that has no rows may leave an empty file.
  const filled = sources.filter(({ head }) => head.length > 0);
  const file =
    filled.length > 0
      ? await read(filled, { ...options, declared, reporter })
      : noRows(sources[0], { ...options, declared });
  return withPartitions(file, parts, options.reporter);
}

async function read(sources: readonly Source[], options: ReaderOptions): Promise<InputFile> {
  const formats = sources.map((source) => options.inputFormat ?? detectFormat(source));
  const other = formats.findIndex((format) => format !== formats[0]);
  if (other >= 0) {
    throw invalidInput(
      sources[other].name,
      `it is ${formats[other]}, and ${sources[0].name} is ${formats[0]}. Keep one format in the ` +
        "folder, or give one of its files.",
    );
  }
  return (await READERS[formats[0]]())(sources, options);
}

function noRows(source: Source, { declared, inputFormat }: ReaderOptions): InputFile {
  const isText = (inputFormat ?? detectFormat(source)) === "text";
  const names = isText ? ["value"] : declared.map(({ name }) => name);
  if (names.length === 0) {
    throw invalidInput(
      source.name,
      "it is empty, and no other file names the columns. Give --schema.",
    );
  }
  return { names, isInferred: () => false, typeOf: () => ({ kind: "string" }), async *read() {} };
}

function statOf(path: string): { isDirectory(): boolean; size: number } {
  try {
    return statSync(path);
  } catch (error) {
    throw cannotRead(path, error);
  }
}
