import { protocolError } from "../../protocol/limits.js";

const MESSAGE_HEADER_SLOT = 2;

/**
 * Reads a flatbuffer, checking every position. apache-arrow's reader checks none, and so follows a
 * corrupt count for billions of steps. A table is its position, and a slot is a field's number.
 */
export class Flatbuffer {
  constructor(readonly bytes: Uint8Array) {}

  /** The `header` table of the root `Message`. */
  messageHeader(): number {
    const header = this.reference(this.follow(0), MESSAGE_HEADER_SLOT);
    if (header === 0) throw protocolError("an Arrow message has no header");
    return header;
  }

  /** Where a field's value is, or 0 if it has its default. */
  field(table: number, slot: number): number {
    const vtable = table - this.int32(table);
    const entry = 4 + 2 * slot;
    const offset = entry < this.#uint16(vtable) ? this.#uint16(vtable + entry) : 0;
    return offset === 0 ? 0 : table + offset;
  }

  /** Where the table, vector or string that a field refers to is, or 0 if there is none. */
  reference(table: number, slot: number): number {
    const position = this.field(table, slot);
    return position === 0 ? 0 : this.follow(position);
  }

  follow(position: number): number {
    return position + (this.int32(position) >>> 0);
  }

  /** An integer, enum or boolean field of 1, 2 or 4 bytes. */
  scalar(table: number, slot: number, size: 1 | 2 | 4, fallback = 0): number {
    const position = this.field(table, slot);
    if (position === 0) return fallback;
    if (size === 4) return this.int32(position);
    this.#check(position, size);
    return size === 2 ? this.#uint16(position) : this.bytes[position];
  }

  /** A vector's length. Its items start 4 bytes on. */
  count(vector: number, itemSize: number): number {
    if (vector === 0) return 0;
    const count = this.int32(vector) >>> 0;
    this.#check(vector + 4, count * itemSize);
    return count;
  }

  tables(table: number, slot: number): number[] {
    const vector = this.reference(table, slot);
    const length = this.count(vector, 4);
    return Array.from({ length }, (_, index) => this.follow(vector + 4 + 4 * index));
  }

  string(table: number, slot: number): string {
    const vector = this.reference(table, slot);
    const { buffer, byteOffset } = this.bytes;
    return Buffer.from(buffer, byteOffset + vector + 4, this.count(vector, 1)).toString();
  }

  int32(position: number): number {
    this.#check(position, 4);
    const { bytes } = this;
    const low = bytes[position] | (bytes[position + 1] << 8);
    return low | (bytes[position + 2] << 16) | (bytes[position + 3] << 24);
  }

  /** A 64-bit length or offset. None that a batch may hold needs more than 32 bits. */
  size(position: number): number {
    if (this.int32(position + 4) !== 0) throw protocolError("an Arrow length is out of range");
    return this.int32(position) >>> 0;
  }

  #uint16(position: number): number {
    this.#check(position, 2);
    return this.bytes[position] | (this.bytes[position + 1] << 8);
  }

  #check(position: number, size: number): void {
    if (position < 0 || position + size > this.bytes.length) {
      throw protocolError("an Arrow message's metadata points outside itself");
    }
  }
}
