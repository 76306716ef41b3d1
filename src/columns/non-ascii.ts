const HIGH_BITS = 0x80808080 | 0;

/** Finds the bytes of a text that are not ASCII, looking at four at a time. */
export class NonAsciiFinder {
  readonly #bytes: DataView;
  readonly #length: number;

  constructor(bytes: Uint8Array) {
    this.#bytes = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#length = bytes.length;
  }

  /** The position of the first at or after `from`, or the text's length. */
  next(from: number): number {
    const bytes = this.#bytes;
    const length = this.#length;
    let position = from;
    while (position + 4 <= length && (bytes.getInt32(position, true) & HIGH_BITS) === 0) {
      position += 4;
    }
    while (position < length && bytes.getInt8(position) >= 0) position++;
    return position;
  }
}
