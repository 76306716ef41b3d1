// ORC's layout: stripes, a footer, a postscript, and one byte that is the postscript's length.
// The numbers given to a Message are the fields' in orc_proto.proto.
import { decompress as unzstd } from "fzstd";
import { brotliDecompressSync, inflateRawSync } from "node:zlib";
import { lz4Block, snappyBlock, type BlockCodec } from "../compression/block-codecs.js";
import { invalidInput } from "../input-file.js";
import type { RandomAccess } from "../random-access.js";
import { ByteReader } from "./byte-reader.js";
import { Message } from "./message.js";

export interface OrcType {
  readonly id: number;
  readonly kind: number;
  readonly children: readonly OrcType[];
  readonly names: readonly string[];
  readonly precision: number | undefined;
  readonly scale: number | undefined;
  /** The DDL of a type of Spark's that ORC lacks, and keeps as an integer. */
  readonly sparkType: string | undefined;
}

export interface Stripe {
  readonly rowCount: number;
  readonly size: number;
  readonly zone: string;
  /** A stream that the writer left out has no bytes. */
  stream(column: number, kind: number): ByteReader;
  encoding(column: number): { kind: number; dictionarySize: number };
}

export interface OrcFile {
  readonly root: OrcType;
  /** Whether days before 1582 are the Julian calendar's. */
  readonly isHybrid: boolean;
  /** Each stripe, with the streams of these columns. */
  stripes(columns: ReadonlySet<number>): AsyncIterable<Stripe>;
}

export const Stream = { present: 0, data: 1, length: 2, dictionary: 3, secondary: 5 };

const LZO = 3;
const CODECS: Partial<Record<number, BlockCodec>> = {
  1: (block, limit) => inflateRawSync(block, { maxOutputLength: limit }),
  2: snappyBlock,
  4: lz4Block,
  5: (block) => unzstd(block),
  6: (block, limit) => brotliDecompressSync(block, { maxOutputLength: limit }),
};
const PROLEPTIC_CALENDAR = 2;
const JAVA_WRITER = 0;

export async function openOrcFile(name: string, file: RandomAccess): Promise<OrcFile> {
  const bytesAt = async (start: number, length: number): Promise<Buffer> => {
    if (start < 0 || start + length > file.byteLength) throw new Error("A part lies past its end");
    return Buffer.from(length === 0 ? new ArrayBuffer(0) : await file.slice(start, start + length));
  };
  const [scriptLength] = await bytesAt(file.byteLength - 1, 1);
  const scriptStart = file.byteLength - 1 - scriptLength;
  const script = new Message(await bytesAt(scriptStart, scriptLength));
  if (script.strings(8000)[0] !== "ORC") throw new Error("It has no postscript");
  const inflate = inflater(name, script.number(2) ?? 0, script.number(3) ?? 256 * 1024);
  const footerLength = script.number(1) ?? 0;
  const footer = new Message(inflate(await bytesAt(scriptStart - footerLength, footerLength)));
  if (footer.messages(10).length > 0) {
    throw invalidInput(name, "it is encrypted ORC. Save it without encryption.");
  }
  const calendar = footer.number(11);
  const isJava = (footer.number(9) ?? JAVA_WRITER) === JAVA_WRITER;

  return {
    root: typeAt(footer.messages(4), 0),
    isHybrid: calendar ? calendar !== PROLEPTIC_CALENDAR : isJava,
    async *stripes(columns) {
      for (const stripe of footer.messages(3)) {
        const [offset, indexLength, dataLength, ownLength, rowCount] = [1, 2, 3, 4, 5].map(
          (field) => stripe.number(field) ?? 0,
        );
        const size = indexLength + dataLength;
        const own = new Message(inflate(await bytesAt(offset + size, ownLength)));
        const streams = new Map<string, Buffer>();
        let start = offset;
        for (const stream of own.messages(1)) {
          const [kind, column, length] = [1, 2, 3].map((field) => stream.number(field) ?? 0);
          if (columns.has(column) && kind <= Stream.secondary) {
            streams.set(`${column} ${kind}`, inflate(await bytesAt(start, length)));
          }
          start += length;
        }
        const encodings = own.messages(2);
        yield {
          rowCount,
          size,
          zone: own.strings(3)[0] || "UTC",
          stream: (column, kind) => new ByteReader(streams.get(`${column} ${kind}`) ?? Buffer.of()),
          encoding: (column) => ({
            kind: encodings[column].number(1) ?? 0,
            dictionarySize: encodings[column].number(2) ?? 0,
          }),
        };
      }
    },
  };
}

function typeAt(types: readonly Message[], id: number): OrcType {
  const type = types[id];
  const children = type.numbers(2);
  if (children.some((child) => child <= id)) throw new Error("Its types are out of order");
  const attribute = type
    .messages(7)
    .find((pair) => pair.strings(1)[0] === "spark.sql.catalyst.type");
  return {
    id,
    kind: type.number(1) ?? 0,
    children: children.map((child) => typeAt(types, child)),
    names: type.strings(3),
    precision: type.number(5),
    scale: type.number(6),
    sparkType: attribute?.strings(2)[0],
  };
}

/** Each chunk starts with three bytes: twice its length, plus one if it was left uncompressed. */
function inflater(name: string, compression: number, limit: number): (bytes: Buffer) => Buffer {
  if (compression === 0) return (bytes) => bytes;
  const decode = CODECS[compression];
  if (!decode) {
    const codec = compression === LZO ? "LZO" : `codec number ${compression}`;
    throw invalidInput(
      name,
      `it is ORC compressed with ${codec}. Have Spark write it with option("compression", "zstd").`,
    );
  }
  return (bytes) => {
    const pieces: Uint8Array[] = [];
    for (const reader = new ByteReader(bytes); !reader.isAtEnd;) {
      const header = reader.take(3).readUIntLE(0, 3);
      const chunk = reader.take(header >> 1);
      pieces.push(header & 1 ? chunk : decode(chunk, limit));
    }
    return Buffer.concat(pieces);
  };
}
