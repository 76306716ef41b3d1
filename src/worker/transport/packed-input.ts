import type { Batch, ColumnData } from "../../columns/batch.js";
import { getBit } from "../../columns/bits.js";
import { byteSize } from "../../columns/concat-columns.js";
import { offsetsOf } from "../../columns/offsets.js";
import { sliceColumn } from "../../columns/slice-column.js";
import { protocolError } from "../../protocol/limits.js";
import type { StructField } from "../../types/data-type.js";
import { STRIDE_BYTES } from "../kinds/stride.js";
import type { TaskInput, WholeGroups } from "../task.js";
import type { WireInput } from "./wire-input.js";

export interface PackedObserver {
  /** A batch has been taken off the wire, so the operator may send another. */
  onTaken(): Promise<void> | undefined;
  onGroup?(): void;
  /** If this is set, it sees each side of each group as a stream of its own. */
  readonly recorder?: {
    onSide(fields: readonly StructField[]): void;
    onRows(batch: Batch): void;
  };
}

interface Side {
  readonly fields: readonly StructField[];
  readonly rows: ColumnData;
  /** Where each piece's rows start. */
  readonly offsets: ArrayLike<number>;
}

/** Groups as our own operator sends them, many to a batch. protocol-docs/operator.md has the form. */
export class PackedInput implements TaskInput {
  fields: readonly StructField[] = [];
  rowCount = 0;

  #sides: readonly Side[] = [];
  #ends: Uint8Array = new Uint8Array();
  #pieceCount = 0;
  #piecesPerStride = 1;
  #piece = 0;
  /** The side that `nextBatch` reads. It is past the last between groups. */
  #side = Infinity;
  #isSideStarted = false;
  #isPieceRead = false;

  constructor(
    private readonly wire: WireInput,
    private readonly sideCount: number,
    private readonly observer: PackedObserver,
  ) {}

  get isEnded(): boolean {
    return this.wire.isEnded;
  }

  async nextGroup(): Promise<boolean> {
    if (!(await this.#reachGroup())) return false;
    this.#side = 0;
    return true;
  }

  async nextWholeGroups(most: number): Promise<WholeGroups | undefined> {
    if (this.observer.recorder || !(await this.#reachGroup())) return undefined;
    const first = this.#piece;
    const limit = Math.min(first + Math.min(most, this.#piecesPerStride), this.#pieceCount);
    while (this.#piece < limit && getBit(this.#ends, this.#piece)) this.#piece++;
    const count = this.#piece - first;
    if (count === 0) return undefined;
    const sides = this.#sides.map((side) => {
      const starts = new Int32Array(count + 1);
      for (let at = 1; at <= count; at++)
        starts[at] = side.offsets[first + at] - side.offsets[first];
      return { fields: side.fields, batch: rowsOf(side, first, first + count), starts };
    });
    return { count, sides };
  }

  async nextBatch(): Promise<Batch | undefined> {
    while (this.#side < this.sideCount) {
      const side = this.#sides[this.#side];
      this.fields = side.fields;
      if (!this.#isSideStarted) this.observer.recorder?.onSide(side.fields);
      this.#isSideStarted = true;
      if (!this.#isPieceRead && this.#hasRows(side)) {
        this.#isPieceRead = true;
        const batch = rowsOf(side, this.#piece, this.#piece + 1);
        this.observer.recorder?.onRows(batch);
        return batch;
      }
      this.#isPieceRead = false;
      if (getBit(this.#ends, this.#piece) || this.#hasRows(this.#sides[this.#side + 1])) {
        this.#isSideStarted = false;
        if (++this.#side === this.sideCount) this.#piece++;
        return undefined;
      }
      this.#piece++;
      if (!(await this.#reachPiece())) throw protocolError("its last group has no end");
    }
    return undefined;
  }

  #hasRows(side: Side | undefined): boolean {
    return side !== undefined && side.offsets[this.#piece + 1] > side.offsets[this.#piece];
  }

  async #reachGroup(): Promise<boolean> {
    while (this.#side < this.sideCount) await this.nextBatch();
    this.observer.onGroup?.();
    return this.#reachPiece();
  }

  async #reachPiece(): Promise<boolean> {
    while (this.#piece === this.#pieceCount) {
      const batch = await this.wire.nextBatch();
      if (!batch) return false;
      this.#take(batch);
      await this.observer.onTaken();
    }
    return true;
  }

  #take({ rowCount, columns }: Batch): void {
    const ends = columns[this.sideCount];
    if (columns.length !== this.sideCount + 1 || ends.type.kind !== "boolean") throw notPacked();
    this.#sides = columns.slice(0, -1).map((lists) => {
      const [rows] = lists.children;
      if (lists.type.kind !== "array" || rows.type.kind !== "struct") throw notPacked();
      this.rowCount += rows.length;
      return { fields: rows.type.fields, rows, offsets: offsetsOf(lists) };
    });
    const bytes = columns.reduce((sum, column) => sum + byteSize(column), 1);
    this.#piecesPerStride = Math.ceil((rowCount * STRIDE_BYTES) / bytes);
    this.#ends = ends.buffers[1];
    this.#pieceCount = rowCount;
    this.#piece = 0;
  }
}

function rowsOf({ rows, offsets }: Side, firstPiece: number, endPiece: number): Batch {
  const { length, children } = sliceColumn(rows, offsets[firstPiece], offsets[endPiece]);
  return { rowCount: length, columns: children };
}

function notPacked(): Error {
  return protocolError("a batch of groups lacks its lists of rows, or the flags of their ends");
}
