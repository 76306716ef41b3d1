import { compressors } from "hyparquet-compressors";
import lz4 from "lz4js";

/** Decompresses bytes that have no frame. `limit` is the most that they may stand for. */
export type BlockCodec = (block: Uint8Array, limit: number) => Uint8Array;

/** No byte of LZ4 stands for more than this many. */
const MAX_LZ4_RATIO = 255;

export const snappyBlock: BlockCodec = (block, limit) => {
  // The block starts with its plain length, as a varint.
  let length = 0;
  for (let at = 0; at === 0 || block[at - 1] & 0x80; at++) length += (block[at] & 0x7f) * 128 ** at;
  return compressors.SNAPPY!(block, within(length, limit));
};

export const lz4Block: BlockCodec = (block, limit) => {
  const plain = new Uint8Array(Math.min(limit, MAX_LZ4_RATIO * block.length));
  return plain.subarray(0, within(lz4.decompressBlock(block, plain, 0, block.length, 0), limit));
};

function within(length: number, limit: number): number {
  if (length <= limit) return length;
  throw new Error("A block is longer than its header says");
}
