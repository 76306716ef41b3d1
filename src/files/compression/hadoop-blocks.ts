import { bufferOf } from "../../columns/bytes.js";
import type { BlockCodec } from "./block-codecs.js";

/**
 * Hadoop's framing of Snappy and LZ4. A block is its plain length, and then as many chunks as make
 * that up, each with its compressed length first. Lengths are four bytes, big-endian.
 */
export async function* hadoopBlocks(
  bytes: AsyncIterable<Buffer>,
  decode: BlockCodec,
): AsyncGenerator<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  let owed = 0;
  for await (const piece of bytes) {
    held = Buffer.concat([held, piece]);
    while (held.length >= 4) {
      const length = held.readUInt32BE();
      if (owed === 0) {
        [owed, held] = [length, held.subarray(4)];
        continue;
      }
      if (held.length < 4 + length) break;
      const plain = decode(held.subarray(4, 4 + length), owed);
      owed -= plain.length;
      held = held.subarray(4 + length);
      yield bufferOf(plain);
    }
  }
  if (owed > 0 || held.length > 0) throw new Error("It ends inside a block");
}
