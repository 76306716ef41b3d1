const NO_BYTES = Buffer.alloc(0);

/** Bytes that have arrived and are not yet parsed, in the chunks that they came in. */
export class ByteQueue {
  #chunks: Buffer[] = [];
  /** How much of the first chunk has been taken. */
  #offset = 0;
  #length = 0;

  get length(): number {
    return this.#length;
  }

  push(chunk: Buffer): void {
    if (chunk.length === 0) return;
    this.#chunks.push(chunk);
    this.#length += chunk.length;
  }

  /** The first `count` bytes, or all there are, left in the queue. */
  peek(count: number): Buffer {
    const wanted = Math.min(count, this.#length);
    if (wanted === 0) return NO_BYTES;
    if (this.#chunks[0].length - this.#offset < wanted) {
      const joined = this.#copy(wanted);
      this.skip(wanted);
      if (this.#offset > 0) this.#chunks[0] = this.#chunks[0].subarray(this.#offset);
      this.#chunks.unshift(joined);
      this.#offset = 0;
      this.#length += wanted;
    }
    return this.#chunks[0].subarray(this.#offset, this.#offset + wanted);
  }

  /** A little-endian int that starts `at` bytes in. The bytes must have arrived. */
  peekInt32LE(at: number): number {
    const first = this.#chunks[0];
    const position = this.#offset + at;
    if (position + 4 <= first.length) return first.readInt32LE(position);
    return this.peek(at + 4).readInt32LE(at);
  }

  /** Removes `count` bytes. By default they start on an 8-byte boundary, as typed arrays need. */
  take(count: number, alignment = 8): Buffer {
    if (count === 0) return NO_BYTES;
    const first = this.#chunks[0];
    const start = this.#offset;
    const isViewable =
      start + count <= first.length && (first.byteOffset + start) % alignment === 0;
    const bytes = isViewable ? first.subarray(start, start + count) : this.#copy(count);
    this.skip(count);
    return bytes;
  }

  skip(count: number): void {
    this.#length -= count;
    let offset = this.#offset + count;
    let spent = 0;
    while (spent < this.#chunks.length && offset >= this.#chunks[spent].length) {
      offset -= this.#chunks[spent++].length;
    }
    if (spent > 0) this.#chunks.splice(0, spent);
    this.#offset = offset;
  }

  #copy(count: number): Buffer {
    const bytes = Buffer.allocUnsafe(count);
    let filled = this.#chunks[0].copy(bytes, 0, this.#offset);
    for (let index = 1; filled < count; index++) filled += this.#chunks[index].copy(bytes, filled);
    return bytes;
  }
}
