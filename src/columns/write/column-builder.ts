import type { DataType } from "../../types/data-type.js";
import type { ColumnData } from "../batch.js";
import { bitmapBytes } from "../bits.js";
import { allocate, bytesOf, NO_BYTES } from "../bytes.js";
import { encodeOffsets } from "../offsets.js";
import { ValueMismatch } from "../value-mismatch.js";

const NO_CHILDREN: readonly ColumnData[] = [];

/** Keeps a column's nulls while a writer fills its other buffers, then puts the column together. */
export class ColumnBuilder {
  #validity: Uint8Array = NO_BYTES;
  #nullCount = 0;

  constructor(
    private readonly type: DataType,
    private readonly length: number,
  ) {}

  setNull(row: number): void {
    if (this.#nullCount++ === 0) {
      this.#validity = allocate(Uint8Array, bitmapBytes(this.length)).fill(0xff);
      // Bits past the last row stay clear: some readers count whole bytes.
      if (this.length % 8 !== 0) this.#validity[this.length >>> 3] = (1 << (this.length % 8)) - 1;
    }
    this.#validity[row >>> 3] &= ~(1 << (row & 7));
  }

  /** For a value that the writer has no use for: it is null, or else a mismatch. */
  setNullOrRefuse(value: unknown, row: number, remedy: string): void {
    if (value != null) throw new ValueMismatch(this.type, value, row, remedy);
    this.setNull(row);
  }

  /** Calls `write` for each value that is not null. It gives false for one that does not fit. */
  writeEach(
    values: ArrayLike<unknown>,
    remedy: string,
    write: (value: unknown, row: number) => boolean,
  ): void {
    for (let row = 0; row < this.length; row++) {
      const value = values[row];
      if (value == null || !write(value, row)) this.setNullOrRefuse(value, row, remedy);
    }
  }

  fixedWidth(data: ArrayBufferView): ColumnData {
    return this.#column([this.#validity, bytesOf(data)], NO_CHILDREN, false);
  }

  variableWidth(offsets: Int32Array, data: Uint8Array, large: boolean): ColumnData {
    return this.#column([this.#validity, encodeOffsets(offsets, large), data], NO_CHILDREN, large);
  }

  list(offsets: Int32Array, child: ColumnData): ColumnData {
    return this.#column([this.#validity, bytesOf(offsets)], [child], false);
  }

  struct(children: readonly ColumnData[]): ColumnData {
    return this.#column([this.#validity], children, false);
  }

  get nullCount(): number {
    return this.#nullCount;
  }

  #column(buffers: Uint8Array[], children: readonly ColumnData[], large: boolean): ColumnData {
    const { type, length } = this;
    return { type, length, nullCount: this.#nullCount, buffers, children, large };
  }
}
