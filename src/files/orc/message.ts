import { ByteReader } from "./byte-reader.js";

const Wire = { varint: 0, fixed64: 1, sized: 2, fixed32: 5 };

/** A Protocol Buffers message, whose fields are asked for by number. */
export class Message {
  readonly #fields = new Map<number, (bigint | Buffer)[]>();

  constructor(bytes: Buffer) {
    const reader = new ByteReader(bytes);
    while (!reader.isAtEnd) {
      const tag = Number(reader.varint());
      const value = readField(reader, tag & 7);
      if (!this.#fields.get(tag >> 3)?.push(value)) this.#fields.set(tag >> 3, [value]);
    }
  }

  number(field: number): number | undefined {
    return this.numbers(field).at(-1);
  }

  /** Packed or not. */
  numbers(field: number): number[] {
    return (this.#fields.get(field) ?? []).flatMap((value) => {
      if (typeof value === "bigint") return Number(value);
      const numbers = [];
      for (const packed = new ByteReader(value); !packed.isAtEnd;)
        numbers.push(Number(packed.varint()));
      return numbers;
    });
  }

  strings(field: number): string[] {
    return this.#sized(field).map(String);
  }

  messages(field: number): Message[] {
    return this.#sized(field).map((bytes) => new Message(bytes));
  }

  #sized(field: number): Buffer[] {
    return (this.#fields.get(field) ?? []).filter((value) => typeof value !== "bigint");
  }
}

function readField(reader: ByteReader, wire: number): bigint | Buffer {
  if (wire === Wire.varint) return reader.varint();
  if (wire === Wire.sized) return reader.take(Number(reader.varint()));
  if (wire === Wire.fixed64 || wire === Wire.fixed32)
    return reader.take(wire === Wire.fixed64 ? 8 : 4);
  throw new Error("Its metadata is malformed");
}
