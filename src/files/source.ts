import { createReadStream, statSync } from "node:fs";
import { pipeline } from "node:stream";
import { isatty } from "node:tty";
import { createGunzip } from "node:zlib";
import { SparkNodeError } from "../errors.js";
import { unreadable, type Reporter } from "./input-file.js";
import { peek, reaches } from "./peek.js";

const HEAD_BYTES = 4096;
const GZIP_MAGIC = "\x1f\x8b";

/** The bytes of a file or of standard input, unzipped if they are gzip. */
export interface Source {
  readonly name: string;
  /** Set if the bytes can also be read in any order, from this file. */
  readonly path?: string;
  readonly head: Buffer;
  /** From the start, the head included. */
  readonly bytes: AsyncIterable<Buffer>;
}

export async function openSource(path: string, reporter: Reporter): Promise<Source> {
  const isStdin = path === "-";
  if (isStdin && isatty(0)) {
    throw new SparkNodeError("ERR_INVALID_ARGUMENT", "Give a file with --input, or pipe one in.");
  }
  const name = isStdin ? "standard input" : path;
  const stats = isStdin ? undefined : statSync(path);
  const stream = isStdin ? process.stdin : createReadStream(path);
  const source = await withHead(name, counted(stream, reporter.progress(name, stats?.size)));
  if (startsWith(source, GZIP_MAGIC)) return withHead(name, gunzip(source));
  return stats?.isFile() ? { ...source, path } : source;
}

export function startsWith({ head }: Source, magic: string): boolean {
  return head.toString("latin1", 0, magic.length) === magic;
}

async function withHead(name: string, bytes: AsyncIterable<Buffer>): Promise<Source> {
  const { taken, all } = await peek(bytes, reaches(HEAD_BYTES));
  return { name, head: Buffer.concat(taken).subarray(0, HEAD_BYTES), bytes: all };
}

async function* counted(
  stream: AsyncIterable<Buffer>,
  onRead: (bytes: number) => void,
): AsyncGenerator<Buffer> {
  for await (const piece of stream) {
    onRead(piece.length);
    yield piece;
  }
}

async function* gunzip({ name, bytes }: Source): AsyncGenerator<Buffer> {
  try {
    yield* pipeline(bytes, createGunzip(), () => undefined) as AsyncIterable<Buffer>;
  } catch (error) {
    throw unreadable(name, "gzip", error);
  }
}
