import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { isatty } from "node:tty";
import { SparkNodeError } from "../errors.js";
import { decompress } from "./compression/decompress.js";
import { cannotRead } from "./input-file.js";
import { peek, reaches } from "./peek.js";

const HEAD_BYTES = 4096;
/** The task's number, the job's id, perhaps a bucket, and the file's number within the task. */
const SPARK_FILE_NAME = /^part-\d{5,}-[\w-]+[-.]c\d{3,}\./;

/** The bytes of a file or of standard input, decompressed. */
export interface Source {
  readonly name: string;
  /** Set if the bytes can also be read in any order, from this file. */
  readonly path?: string;
  /**
   * Whether Spark named the file. If so, nothing in it is a person's title, spacing or blank row.
   */
  readonly isSparks: boolean;
  readonly head: Buffer;
  /** From the start, the head included. */
  readonly bytes: AsyncIterable<Buffer>;
}

/**
 * `onRead` is told of each piece of the stored bytes. A file is open only while it is being read.
 */
export async function openSource(path: string, onRead: (bytes: number) => void): Promise<Source> {
  if (path === "-") {
    if (!isatty(0)) return openPipe("standard input", counted(process.stdin, onRead));
    throw new SparkNodeError("ERR_INVALID_ARGUMENT", "Give a file with --input, or pipe one in.");
  }
  const stats = await stat(path).catch((error: unknown) => {
    throw cannotRead(path, error);
  });
  if (!stats.isFile()) return openPipe(path, counted(fileBytes(path), onRead));

  const stored = await headOf(fileBytes(path));
  const open = (bytes: AsyncIterable<Buffer>): AsyncIterable<Buffer> | undefined =>
    decompress(path, stored, bytes);
  const bytes = counted(fileBytes(path), onRead);
  const common = { name: path, isSparks: SPARK_FILE_NAME.test(basename(path)) };
  const start = open(fileBytes(path));
  if (!start) return { ...common, path, head: stored, bytes };
  return { ...common, head: await headOf(start), bytes: open(bytes) ?? bytes };
}

export function startsWith({ head }: Pick<Source, "head">, magic: string): boolean {
  return head.toString("latin1", 0, magic.length) === magic;
}

async function openPipe(name: string, bytes: AsyncIterable<Buffer>): Promise<Source> {
  const withHead = async (pieces: AsyncIterable<Buffer>): Promise<Source> => {
    const { taken, all } = await peek(pieces, reaches(HEAD_BYTES));
    const head = Buffer.concat(taken).subarray(0, HEAD_BYTES);
    return { name, isSparks: false, head, bytes: all };
  };
  const stored = await withHead(bytes);
  const plain = decompress(name, stored.head, stored.bytes);
  return plain ? withHead(plain) : stored;
}

async function headOf(bytes: AsyncIterable<Buffer>): Promise<Buffer> {
  let head = Buffer.alloc(0);
  for await (const piece of bytes) {
    head = Buffer.concat([head, piece], Math.min(HEAD_BYTES, head.length + piece.length));
    if (head.length === HEAD_BYTES) break;
  }
  return head;
}

async function* fileBytes(path: string): AsyncGenerator<Buffer> {
  try {
    yield* createReadStream(path) as AsyncIterable<Buffer>;
  } catch (error) {
    throw cannotRead(path, error);
  }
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
