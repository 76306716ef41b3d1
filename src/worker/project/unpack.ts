import { closeSync, createReadStream, mkdirSync, openSync, writeFileSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { pipeline } from "node:stream/promises";
import { SparkNodeError } from "../../errors.js";
import type { PackedFile, Part } from "../../protocol/project-format.js";

const CHUNK_BYTES = 1024 * 1024;

/** Writes a part's files under `folder`. No file is ever whole in memory. */
export async function unpack(
  crate: string,
  { offset, length }: Part,
  folder: string,
): Promise<void> {
  const { createGunzip } = process.getBuiltinModule("node:zlib");
  await pipeline(
    createReadStream(crate, {
      start: offset,
      end: offset + length - 1,
      highWaterMark: CHUNK_BYTES,
    }),
    createGunzip({ chunkSize: CHUNK_BYTES }),
    (chunks: AsyncIterable<Buffer, undefined>) => writeFiles(new Chunks(chunks), folder),
  );
}

async function writeFiles(chunks: Chunks, folder: string): Promise<void> {
  const listLength = (await chunks.take(4)).readUInt32BE();
  const files = JSON.parse((await chunks.take(listLength)).toString()) as PackedFile[];
  let made = "";
  for (const [name, size, isExecutable] of files) {
    const path = inside(folder, name);
    if (dirname(path) !== made) mkdirSync((made = dirname(path)), { recursive: true });
    const file = openSync(path, "w", isExecutable ? 0o755 : 0o644);
    try {
      await chunks.pass(size, (bytes) => writeFileSync(file, bytes));
    } finally {
      closeSync(file);
    }
  }
  await chunks.end();
}

/** `path` under `folder`, which it may not lead out of. */
export function inside(folder: string, path: string): string {
  const whole = resolve(folder, path);
  if ((whole + sep).startsWith(folder.endsWith(sep) ? folder : folder + sep)) return whole;
  throw damaged(`the path ${path} leads outside them`);
}

class Chunks {
  readonly #source: AsyncIterator<Buffer, undefined>;
  #rest: Buffer = Buffer.alloc(0);

  constructor(source: AsyncIterable<Buffer, undefined>) {
    this.#source = source[Symbol.asyncIterator]();
  }

  async pass(length: number, use: (bytes: Buffer) => void): Promise<void> {
    while (length > 0) {
      if (this.#rest.length === 0) {
        const { value } = await this.#source.next();
        if (!value) throw damaged("they are cut short");
        this.#rest = value;
      }
      const bytes = this.#rest.subarray(0, length);
      this.#rest = this.#rest.subarray(bytes.length);
      length -= bytes.length;
      use(bytes);
    }
  }

  async take(length: number): Promise<Buffer> {
    const pieces: Buffer[] = [];
    await this.pass(length, (bytes) => pieces.push(bytes));
    return Buffer.concat(pieces);
  }

  /** gzip's checksum is tested only as the stream ends. */
  async end(): Promise<void> {
    if (this.#rest.length > 0 || !(await this.#source.next()).done)
      throw damaged("they are too long");
  }
}

function damaged(reason: string): SparkNodeError {
  return new SparkNodeError(
    "ERR_PROTOCOL",
    `The function's packages are damaged: ${reason}. Build or submit it again.`,
  );
}
