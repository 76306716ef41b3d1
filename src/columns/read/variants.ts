import { protocolError } from "../../protocol/limits.js";
import type { ColumnData } from "../batch.js";
import { bufferOf } from "../bytes.js";
import { offsetsOf } from "../offsets.js";
import { Basic, MAX_VARIANT_DEPTH, VARIANT_VERSION } from "../variant-format.js";
import { readEach } from "./read-each.js";
import { decodeUtf8 } from "./strings.js";
import { unrepresentable } from "./unrepresentable.js";
import { readVariantPrimitive } from "./variant-primitives.js";

export function readVariants(column: ColumnData): unknown[] {
  const [valueAt, metadataAt] = column.children.map((child) => {
    const offsets = offsetsOf(child);
    const data = bufferOf(child.buffers[2]);
    return (row: number): Buffer => data.subarray(offsets[row], offsets[row + 1]);
  });
  return readEach(column, (row) => decodeVariant(valueAt(row), metadataAt(row)));
}

export function decodeVariant(value: Buffer, metadata: Buffer): unknown {
  return new VariantReader(value, readKeys(metadata)).read(0, 0);
}

function readKeys(metadata: Buffer): string[] {
  const header = readUnsigned(metadata, 0, 1);
  if ((header & 0xf) !== VARIANT_VERSION) throw malformed();
  const width = (header >> 6) + 1;
  const count = readUnsigned(metadata, 1, width);
  const textStart = 1 + (count + 2) * width;
  const offsetAt = (index: number): number =>
    textStart + readUnsigned(metadata, 1 + (index + 1) * width, width);
  const keys: string[] = [];
  for (let index = 0; index < count; index++) {
    const [start, end] = [offsetAt(index), offsetAt(index + 1)];
    if (start > end || end > metadata.length) throw malformed();
    keys.push(decodeUtf8(metadata, start, end));
  }
  return keys;
}

class VariantReader {
  /** No byte belongs to two values, or a small variant could stand for a huge one. */
  #unread: number;

  constructor(
    private readonly bytes: Buffer,
    private readonly keys: readonly string[],
  ) {
    this.#unread = bytes.length;
  }

  read(position: number, depth: number): unknown {
    if (depth > MAX_VARIANT_DEPTH) {
      throw unrepresentable(
        `a variant nested more than ${MAX_VARIANT_DEPTH} deep`,
        "Pass a part of it, with variant_get.",
      );
    }
    const first = this.#take(position, 1)[0];
    const header = first >> 2;
    const start = position + 1;
    switch (first & 3) {
      case Basic.shortString:
        return decodeUtf8(this.#take(start, header), 0, header);
      case Basic.array:
        return this.#container(start, depth, header & 4 ? 4 : 1, 0, (header & 3) + 1).items;
      case Basic.object: {
        const [idWidth, offsetWidth] = [((header >> 2) & 3) + 1, (header & 3) + 1];
        const countWidth = header & 16 ? 4 : 1;
        const { ids, items } = this.#container(start, depth, countWidth, idWidth, offsetWidth);
        if (ids.some((id) => id >= this.keys.length)) throw malformed();
        return Object.fromEntries(ids.map((id, index) => [this.keys[id], items[index]]));
      }
      default:
        return readVariantPrimitive(header, (size, skip = 0) => this.#take(start + skip, size));
    }
  }

  /** A count, then each item's key id (in an object), then offsets, then the items. */
  #container(
    start: number,
    depth: number,
    countWidth: number,
    idWidth: number,
    offsetWidth: number,
  ): { ids: number[]; items: unknown[] } {
    const count = readUnsigned(this.bytes, start, countWidth);
    const idsStart = start + countWidth;
    const offsetsStart = idsStart + count * idWidth;
    const itemsStart = offsetsStart + (count + 1) * offsetWidth;
    const ids: number[] = [];
    const items: unknown[] = [];
    for (let index = 0; index < count; index++) {
      if (idWidth > 0) ids.push(readUnsigned(this.bytes, idsStart + index * idWidth, idWidth));
      const offset = readUnsigned(this.bytes, offsetsStart + index * offsetWidth, offsetWidth);
      items.push(this.read(itemsStart + offset, depth + 1));
    }
    return { ids, items };
  }

  #take(start: number, size: number): Buffer {
    this.#unread -= size;
    if (this.#unread < 0 || start + size > this.bytes.length) throw malformed();
    return this.bytes.subarray(start, start + size);
  }
}

function readUnsigned(bytes: Buffer, position: number, width: number): number {
  if (position + width > bytes.length) throw malformed();
  return bytes.readUIntLE(position, width);
}

function malformed(): Error {
  return protocolError("a variant is malformed");
}
