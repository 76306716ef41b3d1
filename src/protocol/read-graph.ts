import { SparkNodeError } from "../errors.js";
import { Fill, Tag, type Maker } from "./graph-format.js";

/** Below this length, ASCII text is quicker to decode here than through Buffer's native call. */
const SHORT_TEXT_BYTES = 10;

/** Builds a fresh copy of the value in a bundle's data. */
export function readGraph(data: Uint8Array, makers: readonly Maker[]): unknown {
  return new GraphReader(data, makers).read();
}

/** Makes the values that last as long as the worker, and gives a function that builds the rest. */
export function readKeptGraph(data: Uint8Array, makers: readonly Maker[]): Promise<() => unknown> {
  return new GraphReader(data, makers).readKept();
}

class GraphReader {
  readonly #bytes: Buffer;
  readonly #makers: readonly Maker[];
  /** What `seen` and records refer to, in the order of making. */
  #made: unknown[] = [];
  #at = 0;

  constructor(data: Uint8Array, makers: readonly Maker[]) {
    this.#bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
    this.#makers = makers;
  }

  read(): unknown {
    const root = this.#value();
    while (this.#at < this.#bytes.length) this.#record();
    return root;
  }

  async readKept(): Promise<() => unknown> {
    while (this.#bytes[this.#at] !== Fill.root) {
      if (this.#bytes[this.#at] !== Fill.awaited) this.#record();
      else {
        this.#skip(1);
        const made = await this.#value();
        this.#made[this.#made.length - 1] = made;
      }
    }
    return () => {
      const reader = new GraphReader(this.#bytes.subarray(this.#at + 1), this.#makers);
      reader.#made = this.#made.slice();
      return reader.read();
    };
  }

  #record(): void {
    const kind = this.#bytes[this.#at++];
    if (kind === Fill.effect) return void this.#value();
    const target = this.#made[this.#count()];
    const count = this.#count();
    for (let index = 0; index < count; index++) {
      const first = this.#value();
      if (kind === Fill.fields)
        (target as Record<string, unknown>)[first as string] = this.#value();
      else if (kind === Fill.elements) (target as unknown[]).push(first);
      else if (kind === Fill.entries) (target as Map<unknown, unknown>).set(first, this.#value());
      else if (kind === Fill.members) (target as Set<unknown>).add(first);
      else throw damaged();
    }
  }

  #value(): unknown {
    switch (this.#bytes[this.#at++]) {
      case Tag.undefined:
        return undefined;
      case Tag.null:
        return null;
      case Tag.false:
        return false;
      case Tag.true:
        return true;
      case Tag.int32:
        return this.#bytes.readInt32LE(this.#skip(4));
      case Tag.double:
        return this.#bytes.readDoubleLE(this.#skip(8));
      case Tag.bigint:
        return BigInt(this.#text("utf8"));
      case Tag.utf8:
        return this.#text("utf8");
      case Tag.utf16:
        return this.#text("utf16le");
      case Tag.bytes:
        return new Uint8Array(this.#bytes.subarray(this.#skip(this.#count()), this.#at)).buffer;
      case Tag.seen:
        return this.#made[this.#count()];
      case Tag.object:
        return this.#keep({});
      case Tag.array:
        return this.#keep([]);
      case Tag.map:
        return this.#keep(new Map());
      case Tag.set:
        return this.#keep(new Set());
      case Tag.call:
        return this.#keep(this.#call());
      case Tag.kept:
        return this.#keep(this.#value());
      default:
        throw damaged();
    }
  }

  #call(): unknown {
    const make = this.#makers[this.#count()];
    const operands: unknown[] = [];
    for (let left = this.#count(); left > 0; left--) operands.push(this.#value());
    return make(...operands);
  }

  #keep(value: unknown): unknown {
    this.#made.push(value);
    return value;
  }

  #text(encoding: "utf8" | "utf16le"): string {
    const start = this.#skip(this.#count());
    if (encoding === "utf8" && this.#at - start < SHORT_TEXT_BYTES) {
      let text = "";
      let at = start;
      while (at < this.#at && this.#bytes[at] < 0x80)
        text += String.fromCharCode(this.#bytes[at++]);
      if (at === this.#at) return text;
    }
    return this.#bytes.toString(encoding, start, this.#at);
  }

  /** Seven bits to a byte, lowest first. */
  #count(): number {
    let count = 0;
    for (let shift = 0; shift < 32; shift += 7) {
      const byte = this.#bytes[this.#skip(1)];
      count |= (byte & 0x7f) << shift;
      if (byte < 0x80) return count >>> 0;
    }
    throw damaged();
  }

  /** Steps over `length` bytes, and gives where they start. */
  #skip(length: number): number {
    const start = this.#at;
    this.#at += length;
    if (this.#at > this.#bytes.length) throw damaged();
    return start;
  }
}

function damaged(): SparkNodeError {
  return new SparkNodeError(
    "ERR_PROTOCOL",
    "The data that came with a function or broadcast is damaged. Submit the job again.",
  );
}
