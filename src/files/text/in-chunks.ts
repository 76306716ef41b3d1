import { CHUNK_ROWS, type Chunk } from "../input-file.js";
import { peek } from "../peek.js";
import type { Source } from "../source.js";

/** The most text that one CSV record or JSON row may take. */
export const MAX_RECORD_LENGTH = 128 * 1024 * 1024;
/** Long records make a chunk end before it has all its rows. */
const CHUNK_LENGTH = 32 * 1024 * 1024;

export interface TextRecord {
  readonly file: string;
  readonly line: number;
  /** About how many characters it took. */
  readonly length: number;
}

/**
 * Gathers the files' records into chunks. The first is also given by itself, to infer types from.
 */
export async function inChunks<Item extends TextRecord>(
  sources: readonly Source[],
  recordsOf: (source: Source) => AsyncIterable<readonly Item[]>,
): Promise<{ sample: Item[]; chunks: AsyncIterable<Item[]> }> {
  async function* pieces(): AsyncGenerator<readonly Item[]> {
    for (const source of sources) yield* recordsOf(source);
  }
  const { taken, all } = await peek(gather(pieces()), ({ length }) => length > 0);
  return { sample: taken[0] ?? [], chunks: all };
}

export function chunkOf(rows: readonly TextRecord[], values: Chunk["values"]): Chunk {
  return {
    rowCount: rows.length,
    values,
    fileOf: (row) => rows[row].file,
    placeOf: (row) => `line ${rows[row].line}`,
  };
}

async function* gather<Item extends TextRecord>(
  pieces: AsyncIterable<readonly Item[]>,
): AsyncGenerator<Item[]> {
  let chunk: Item[] = [];
  let length = 0;
  for await (const records of pieces) {
    for (const record of records) {
      length += record.length;
      if (chunk.push(record) < CHUNK_ROWS && length < CHUNK_LENGTH) continue;
      yield chunk;
      [chunk, length] = [[], 0];
    }
  }
  if (chunk.length > 0) yield chunk;
}
