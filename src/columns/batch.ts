import type { DataType } from "../types/data-type.js";

/** One column as Arrow lays it out. The buffers are views of the bytes read or to be written. */
export interface ColumnData {
  readonly type: DataType;
  readonly length: number;
  readonly nullCount: number;
  /** In Arrow's order for the type: validity first, then offsets and values. */
  readonly buffers: readonly Uint8Array[];
  readonly children: readonly ColumnData[];
  /** A string or binary column with 64-bit offsets. */
  readonly large: boolean;
}

export interface Batch {
  readonly rowCount: number;
  readonly columns: readonly ColumnData[];
}

/** The session settings that decide how Spark expects a type to be laid out. */
export interface ArrowOptions {
  readonly largeVarTypes: boolean;
  readonly timeZone: string;
}
