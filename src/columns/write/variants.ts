import type { DataType } from "../../types/data-type.js";
import { formatName } from "../../types/format-ddl.js";
import type { ColumnData } from "../batch.js";
import { Basic, MAX_VARIANT_DEPTH, VARIANT_VERSION } from "../variant-format.js";
import { writeBinaries } from "./binaries.js";
import { ColumnBuilder } from "./column-builder.js";
import { isList, isPlainObject } from "./shapes.js";
import { hasLoneSurrogate, LONE_SURROGATE } from "./utf8.js";
import { locating, ValueMismatch } from "../value-mismatch.js";
import { encodeVariantPrimitive } from "./variant-primitives.js";
import type { WriteContext } from "./write-context.js";

const VARIANT: DataType = { kind: "variant" };
const BINARY: DataType = { kind: "binary" };

const JSON_LIKE =
  "Give null, a boolean, a number, a bigint of at most 38 digits, a string, a valid Date, " +
  "a Uint8Array, or arrays and plain objects of them.";

export function writeVariants(
  type: DataType,
  variants: ArrayLike<unknown>,
  context: WriteContext,
): ColumnData {
  const column = new ColumnBuilder(type, variants.length);
  const values = new Array<Uint8Array>(variants.length);
  const metadata = new Array<Uint8Array>(variants.length);
  column.writeEach(variants, JSON_LIKE, (variant, row) => {
    const writer = new VariantWriter(row);
    values[row] = writer.encode(variant);
    metadata[row] = writer.metadata();
    return true;
  });
  return column.struct([values, metadata].map((part) => writeBinaries(BINARY, part, context)));
}

class VariantWriter {
  readonly #keyIds = new Map<string, number>();
  readonly #ancestors = new Set<unknown>();

  constructor(private readonly row: number) {}

  encode(value: unknown): Uint8Array {
    if (typeof value === "string") this.#checkText(value);
    const primitive = encodeVariantPrimitive(value);
    if (primitive) return primitive;
    if (!isList(value) && !isPlainObject(value)) throw this.#mismatch(value, JSON_LIKE);
    if (this.#ancestors.has(value)) throw this.#mismatch(value, "It contains itself.");
    if (this.#ancestors.size === MAX_VARIANT_DEPTH) {
      throw this.#mismatch(value, `Nest it at most ${MAX_VARIANT_DEPTH} deep.`);
    }
    this.#ancestors.add(value);
    const bytes = isList(value) ? this.#array(value) : this.#object(value);
    this.#ancestors.delete(value);
    return bytes;
  }

  /** The dictionary of the keys that `encode` met. */
  metadata(): Uint8Array {
    const keys = [...this.#keyIds.keys()].map((key) => Buffer.from(key));
    const offsets = offsetsOf(keys);
    const width = widthOf(Math.max(keys.length, offsets[keys.length]));
    const header = Uint8Array.of(VARIANT_VERSION | ((width - 1) << 6));
    return Buffer.concat([header, unsigned([keys.length, ...offsets], width), ...keys]);
  }

  #array(list: ArrayLike<unknown>): Uint8Array {
    const items = Array.from(list, (item, index) => this.#item(item, index));
    return container(items, undefined);
  }

  /** Spark finds a field by binary search, so they go in the order of their keys. */
  #object(object: Record<string, unknown>): Uint8Array {
    const keys = Object.keys(object).sort();
    const ids = keys.map((key) => this.#idOf(key));
    const items = keys.map((key) => this.#item(object[key], key));
    return container(items, ids);
  }

  #item(value: unknown, key: string | number): Uint8Array {
    return locating(
      () => this.encode(value),
      (mismatch) =>
        mismatch.within(this.row, typeof key === "number" ? `[${key}]` : `.${formatName(key)}`),
    );
  }

  #idOf(key: string): number {
    let id = this.#keyIds.get(key);
    if (id === undefined) {
      this.#checkText(key);
      this.#keyIds.set(key, (id = this.#keyIds.size));
    }
    return id;
  }

  #checkText(text: string): void {
    if (hasLoneSurrogate(text)) throw this.#mismatch(text, LONE_SURROGATE);
  }

  #mismatch(value: unknown, remedy: string): ValueMismatch {
    return new ValueMismatch(VARIANT, value, this.row, remedy);
  }
}

/** A header, a count, each item's key id (in an object), then offsets, then the items. */
function container(items: Uint8Array[], ids: number[] | undefined): Uint8Array {
  const offsets = offsetsOf(items);
  const offsetWidth = widthOf(offsets[items.length]);
  const idWidth = widthOf(ids?.reduce((most, id) => Math.max(most, id), 0) ?? 0);
  const isLarge = Number(items.length > 0xff);
  const header = ids
    ? Basic.object | (isLarge << 6) | ((idWidth - 1) << 4)
    : Basic.array | (isLarge << 4);
  return Buffer.concat([
    Uint8Array.of(header | ((offsetWidth - 1) << 2)),
    unsigned([items.length], isLarge ? 4 : 1),
    unsigned(ids ?? [], idWidth),
    unsigned(offsets, offsetWidth),
    ...items,
  ]);
}

function offsetsOf(parts: Uint8Array[]): number[] {
  let end = 0;
  return [0, ...parts.map((part) => (end += part.length))];
}

function widthOf(largest: number): number {
  return largest <= 0xff ? 1 : largest <= 0xffff ? 2 : largest <= 0xffffff ? 3 : 4;
}

function unsigned(integers: number[], width: number): Buffer {
  const bytes = Buffer.allocUnsafe(integers.length * width);
  integers.forEach((integer, index) => bytes.writeUIntLE(integer, index * width, width));
  return bytes;
}
