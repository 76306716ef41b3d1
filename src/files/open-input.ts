import { invalidInput, type InputFile, type Reader, type ReaderOptions } from "./input-file.js";
import type { InputFormat } from "./input-options.js";
import { startsWith, type Source } from "./source.js";

const READERS: Record<InputFormat, () => Promise<Reader>> = {
  csv: async () => (await import("./csv/read-csv.js")).readCsv,
  tsv: async () => (await import("./csv/read-csv.js")).readTsv,
  json: async () => (await import("./json/read-json.js")).readJson,
  jsonl: async () => (await import("./json/read-json.js")).readJson,
  arrow: async () => (await import("./arrow/read-arrow.js")).readArrow,
  parquet: async () => (await import("./parquet/read-parquet.js")).readParquet,
};

const UNSUPPORTED = [
  ["PK\x03\x04", "an Excel workbook or a zip archive"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook"],
  ["Obj\x01", "Avro"],
  ["ORC\n", "ORC"],
  ["\x28\xb5\x2f\xfd", "compressed with zstd"],
  ["BZh9", "compressed with bzip2"],
];

export async function openInput(source: Source, options: ReaderOptions): Promise<InputFile> {
  if (source.head.length === 0) throw invalidInput(source.name, "it is empty.");
  const read = await READERS[options.inputFormat ?? detectFormat(source)]();
  return read(source, options);
}

/** By the first bytes where they tell, and otherwise by the file's name. */
function detectFormat(source: Source): InputFormat {
  if (startsWith(source, "PAR1\x15")) return "parquet";
  if (startsWith(source, "ARROW1\0") || startsWith(source, "\xff\xff\xff\xff")) return "arrow";
  const [, what] = UNSUPPORTED.find(([magic]) => startsWith(source, magic)) ?? [];
  if (what) throw invalidInput(source.name, `it is ${what}. Save it as CSV, JSON or Parquet.`);

  const extension = /\.(\w+)(?:\.gz)?$/.exec(source.name.toLowerCase())?.[1] ?? "";
  if (extension === "feather") return "arrow";
  if (Object.hasOwn(READERS, extension)) return extension as InputFormat;
  // Past any byte-order mark, and the zero bytes of UTF-16.
  return /^[\0\s\xef\xbb\xbf\xfe\xff]*[[{]/.test(source.head.toString("latin1")) ? "json" : "csv";
}
