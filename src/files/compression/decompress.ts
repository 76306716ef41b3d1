import { pipeline, type Duplex } from "node:stream";
import { buffer } from "node:stream/consumers";
import { createGunzip, createInflate } from "node:zlib";
import { invalidInput, unreadable } from "../input-file.js";
import { hadoopBlocks } from "./hadoop-blocks.js";

type Bytes = AsyncIterable<Buffer>;

interface Codec {
  readonly name: string;
  /** Tested on the first bytes as Latin-1. */
  readonly magic?: RegExp;
  /** For a format that has no magic. Hadoop goes by the name too. */
  readonly suffix?: string;
  readonly open: (bytes: Bytes) => Bytes;
}

/** What a codec adds to a file's name. */
export const COMPRESSION_SUFFIX = /\.(?:gz|gzip|bz2|zst|zstd|lz4|snappy|deflate)$/i;

// The libraries are loaded only for a file that needs them.
const blockCodecs = (): Promise<typeof import("./block-codecs.js")> => import("./block-codecs.js");

/* eslint-disable no-control-regex -- Magic numbers are bytes. */
const CODECS: readonly Codec[] = [
  { name: "gzip", magic: /^\x1f\x8b/, open: (bytes) => through(bytes, createGunzip()) },
  { name: "zstd", magic: /^\x28\xb5\x2f\xfd/, open: unzstd },
  { name: "bzip2", magic: /^BZh[1-9](?:1AY&SY|\x17rE8P\x90)/, open: bunzip },
  { name: "deflate", suffix: ".deflate", open: (bytes) => through(bytes, createInflate()) },
  { name: "Hadoop's Snappy", suffix: ".snappy", open: (bytes) => blocks(bytes, "snappyBlock") },
  { name: "Hadoop's LZ4", suffix: ".lz4", open: (bytes) => blocks(bytes, "lz4Block") },
];
/** Files that may have such a suffix: Parquet, ORC, and what the lz4 and snzip commands write. */
const OTHER_MAGIC = /^(?:PAR1|ORC|\x04\x22\x4d\x18|\xff\x06\0\0sNaPpY)/;
/* eslint-enable no-control-regex */

/** Undefined, with nothing read, if the bytes are not compressed. `head` is their start. */
export function decompress(name: string, head: Buffer, bytes: Bytes): Bytes | undefined {
  const start = head.toString("latin1", 0, 16);
  if (head.length === 0 || OTHER_MAGIC.test(start)) return undefined;
  const codec = CODECS.find(({ magic, suffix }) =>
    suffix ? name.toLowerCase().endsWith(suffix) : magic?.test(start),
  );
  return codec && explained(name, codec, bytes);
}

async function* explained(name: string, codec: Codec, bytes: Bytes): AsyncGenerator<Buffer> {
  try {
    yield* codec.open(bytes);
  } catch (error) {
    // Hadoop still writes this form, for very repetitive text.
    if (codec.open === bunzip && /^Obsolete/.test((error as Error).message)) {
      throw invalidInput(name, "it is bzip2 with randomised blocks. Unpack it with bunzip2 first.");
    }
    throw unreadable(name, codec.name, error);
  }
}

function through(bytes: Bytes, stream: Duplex): Bytes {
  return pipeline(bytes, stream, () => undefined);
}

async function* blocks(bytes: Bytes, codec: "snappyBlock" | "lz4Block"): AsyncGenerator<Buffer> {
  yield* hadoopBlocks(bytes, (await blockCodecs())[codec]);
}

async function* unzstd(bytes: Bytes): AsyncGenerator<Buffer> {
  const { Decompress } = await import("fzstd");
  const found: Buffer[] = [];
  const decoder = new Decompress((piece) => found.push(Buffer.from(piece)));
  for await (const piece of bytes) {
    decoder.push(piece);
    yield* found.splice(0);
  }
  decoder.push(new Uint8Array(0), true);
  yield* found;
}

async function* bunzip(bytes: Bytes): AsyncGenerator<Buffer> {
  const { default: bzip } = await import("seek-bzip");
  const isMultistream = true;
  yield* inPieces(bzip.decode(await buffer(bytes), undefined, isMultistream));
}

/** A piece becomes one string, which has a largest length. */
function* inPieces(whole: Buffer, size = 64 * 1024): Generator<Buffer> {
  for (let start = 0; start < whole.length; start += size)
    yield whole.subarray(start, start + size);
}
