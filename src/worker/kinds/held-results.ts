import type { ArrowOptions, ColumnData } from "../../columns/batch.js";
import { byteSize, mergeSmallColumns } from "../../columns/concat-columns.js";
import { MAX_BATCH_BYTES } from "../../columns/write/split-rows.js";
import type { LoadedFunction } from "../code/load-function.js";
import { withErrors } from "../tries/error-column.js";
import type { CapturedError, FailedRow } from "../tries/failed-row.js";

/** A batch's encoded results, gathered stride by stride so that they leave in few pieces. */
export class HeldResults {
  bytes = 0;
  readonly #pieces: ColumnData[] = [];
  /** By their rows in the batch, for a function that captures them. */
  readonly #errors: Map<number, CapturedError> | undefined;
  #added = 0;
  #released = 0;

  constructor(
    private readonly fn: LoadedFunction,
    private readonly options: ArrowOptions,
  ) {
    if (fn.policy?.onError === "capture") this.#errors = new Map();
  }

  /** Their rows count from the next that is added. */
  expectFailures(failures: ReadonlyMap<number, FailedRow>): void {
    if (!this.#errors) return;
    for (const [row, failure] of failures) {
      const error = failure.toStruct();
      this.#errors.set(this.#added + row, error);
      this.bytes += error.message.length;
    }
  }

  add(piece: ColumnData): void {
    this.#pieces.push(piece);
    this.#added += piece.length;
    this.bytes += byteSize(piece);
  }

  release(): ColumnData[] {
    this.bytes = 0;
    return mergeSmallColumns(this.#pieces.splice(0), MAX_BATCH_BYTES).map((values) => {
      const first = this.#released;
      this.#released += values.length;
      if (!this.#errors) return values;
      const errors = new Map<number, CapturedError>();
      for (const [row, error] of this.#errors) {
        if (row >= this.#released) continue;
        errors.set(row - first, error);
        this.#errors.delete(row);
      }
      return withErrors(this.fn.columnType, values, errors, this.options);
    });
  }
}
