import { Tag } from "../protocol/graph-format.js";

/** Below this length, ASCII text is quicker to encode here than through Buffer's native call. */
const SHORT_TEXT = 32;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** Writes the primitives of the graph format into a growing buffer. */
export class ByteWriter {
  #bytes = Buffer.allocUnsafe(1024);
  #length = 0;

  /** `onFull` must throw. It is called before more than `limit` bytes are held. */
  constructor(
    private readonly limit: number,
    private readonly onFull: () => never,
  ) {}

  finish(): Buffer {
    return this.#bytes.subarray(0, this.#length);
  }

  byte(byte: number): void {
    const at = this.#claim(1);
    this.#bytes[at] = byte;
  }

  count(count: number): void {
    for (; count >= 0x80; count >>>= 7) this.byte((count & 0x7f) | 0x80);
    this.byte(count);
  }

  number(value: number): void {
    const isInt32 = Object.is(value | 0, value);
    this.byte(isInt32 ? Tag.int32 : Tag.double);
    const at = this.#claim(isInt32 ? 4 : 8);
    if (isInt32) this.#bytes.writeInt32LE(value, at);
    else this.#bytes.writeDoubleLE(value, at);
  }

  bigint(value: bigint): void {
    this.#text(Tag.bigint, String(value), "utf8");
  }

  string(text: string): void {
    if (text.length < SHORT_TEXT && this.#ascii(text)) return;
    // UTF-8 would turn half a surrogate pair into U+FFFD.
    if (LONE_SURROGATE.test(text)) this.#text(Tag.utf16, text, "utf16le");
    else this.#text(Tag.utf8, text, "utf8");
  }

  bytes(bytes: Uint8Array): void {
    this.byte(Tag.bytes);
    this.count(bytes.length);
    const at = this.#claim(bytes.length);
    this.#bytes.set(bytes, at);
  }

  #ascii(text: string): boolean {
    const start = this.#claim(2 + text.length);
    const bytes = this.#bytes;
    bytes[start] = Tag.utf8;
    bytes[start + 1] = text.length;
    let bits = 0;
    for (let index = 0; index < text.length; index++) {
      bits |= bytes[start + 2 + index] = text.charCodeAt(index);
    }
    if (bits >= 0x80) this.#length = start;
    return bits < 0x80;
  }

  #text(tag: number, text: string, encoding: BufferEncoding): void {
    const length = Buffer.byteLength(text, encoding);
    this.byte(tag);
    this.count(length);
    const at = this.#claim(length);
    this.#bytes.write(text, at, length, encoding);
  }

  /** Makes room for `length` more bytes, and gives where they start. */
  #claim(length: number): number {
    const start = this.#length;
    this.#length += length;
    if (this.#length > this.#bytes.length) {
      if (this.#length > this.limit) this.onFull();
      const larger = Buffer.allocUnsafe(Math.min(this.limit, this.#length + this.#bytes.length));
      this.#bytes.copy(larger, 0, 0, start);
      this.#bytes = larger;
    }
    return start;
  }
}
