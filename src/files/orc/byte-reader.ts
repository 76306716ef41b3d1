/** Reads bytes and varints in order, and throws at the end. */
export class ByteReader {
  #at = 0;

  constructor(private readonly bytes: Buffer) {}

  get isAtEnd(): boolean {
    return this.#at >= this.bytes.length;
  }

  byte(): number {
    if (this.isAtEnd) throw cutShort();
    return this.bytes[this.#at++];
  }

  take(length: number): Buffer {
    if (!(length >= 0 && this.#at + length <= this.bytes.length)) throw cutShort();
    return this.bytes.subarray(this.#at, (this.#at += length));
  }

  /** Seven bits a byte, the lowest first. The longest, a decimal's, has 128 bits. */
  varint(): bigint {
    let value = 0n;
    for (let shift = 0n; shift < 140n; shift += 7n) {
      const byte = this.byte();
      value |= BigInt(byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    throw new Error("A number is too long");
  }
}

/** A signed number from the form that keeps its sign in the lowest bit. */
export function unzigzag(value: bigint): bigint {
  return (value >> 1n) ^ -(value & 1n);
}

function cutShort(): Error {
  return new Error("A stream ends too soon");
}
