import { COMPRESSION_SUFFIX } from "./compression/decompress.js";
import { invalidInput } from "./input-file.js";
import type { InputFormat } from "./input-options.js";
import { startsWith, type Source } from "./source.js";

const SAVE_AS = "Save it as CSV, JSON or Parquet.";
const UNSUPPORTED = [
  ["PK\x03\x04", `an Excel workbook or a zip archive. ${SAVE_AS}`],
  ["\xd0\xcf\x11\xe0", `an Excel workbook. ${SAVE_AS}`],
  ["Obj\x01", `Avro. ${SAVE_AS}`],
  ["SEQ\x06", `a Hadoop sequence file. ${SAVE_AS}`],
  ["<?xml ", `XML. ${SAVE_AS}`],
  ["PARE\x15", "encrypted Parquet. Save it without encryption."],
  ["crc\0", "Hadoop's checksum of another file. Give that file, or the folder."],
  ["\xfd7zXZ\0", "compressed with xz. Pipe it in through xz -dc."],
  ["\x04\x22\x4d\x18", "compressed with the lz4 command. Pipe it in through lz4 -dc."],
  ["\xff\x06\0\0sNaPpY", "compressed with framed Snappy. Pipe it in through snzip -dc."],
  ["\x89LZO\0", "compressed with lzop. Pipe it in through lzop -dc."],
];

const BY_EXTENSION = new Map<string, InputFormat>([
  ...(["csv", "tsv", "json", "arrow", "parquet", "orc"] as const).map((own) => [own, own] as const),
  ["jsonl", "json"],
  ["feather", "arrow"],
]);

/** By the first bytes where they tell, and otherwise by the file's name. */
export function detectFormat(source: Source): InputFormat {
  const head = source.head.toString("latin1");
  if (startsWith(source, "PAR1\x15")) return "parquet";
  if (startsWith(source, "ARROW1\0") || startsWith(source, "\xff\xff\xff\xff")) return "arrow";
  // Text may start with these letters too, but it has no such bytes.
  if (startsWith(source, "ORC") && source.head.some((byte) => byte < 9)) return "orc";
  const [, what] = UNSUPPORTED.find(([magic]) => startsWith(source, magic)) ?? [];
  if (what) throw invalidInput(source.name, `it is ${what}`);

  const plainName = source.name.replace(COMPRESSION_SUFFIX, "").toLowerCase();
  const extension = /\.(\w+)$/.exec(plainName)?.[1] ?? "";
  // People save CSV as .txt, and Spark does not.
  if (extension === "txt" && source.isSparks) return "text";
  // Past any byte-order mark, and the zero bytes of UTF-16.
  return (
    BY_EXTENSION.get(extension) ?? (/^[\0\s\xef\xbb\xbf\xfe\xff]*[[{]/.test(head) ? "json" : "csv")
  );
}
