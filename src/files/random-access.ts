import { asyncBufferFromFile, type AsyncBuffer } from "hyparquet";
import { arrayBuffer } from "node:stream/consumers";
import type { Source } from "./source.js";

export type RandomAccess = AsyncBuffer;

/** For a format whose index is at its end. What comes through a pipe is held whole. */
export function randomAccess({ path, bytes }: Source): Promise<RandomAccess> {
  return path === undefined ? arrayBuffer(bytes) : asyncBufferFromFile(path);
}
