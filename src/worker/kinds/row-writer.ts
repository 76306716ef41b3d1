import { fromRecordBatch } from "../../columns/arrow/from-arrow.js";
import type { Batch, ColumnData } from "../../columns/batch.js";
import { byteSize } from "../../columns/concat-columns.js";
import type { StructType } from "../../types/data-type.js";
import type { LoadedFunction } from "../code/load-function.js";
import { explainMismatch } from "../failure.js";
import type { TaskRun } from "../task.js";
import { resultField } from "./arguments.js";
import { consume, type Invocation } from "./consume.js";
import { encodeResults } from "./encode-results.js";
import { RunSize } from "./run-size.js";

/**
 * Sends the rows that a partition, group or cogroup function gives, as one struct column. Rows of
 * many small groups share a batch.
 */
export class RowWriter {
  readonly #fn: LoadedFunction;
  readonly #run: TaskRun;
  #rows: unknown[] = [];
  /** The call that gave each row. */
  #origins: Invocation["shown"][] = [];
  readonly #batchRows = new RunSize();

  constructor(fn: LoadedFunction, run: TaskRun) {
    this.#fn = fn;
    this.#run = run;
    run.output.open([resultField(fn)], run.options);
  }

  writeResultsOf(invocation: Invocation): Promise<void> | undefined {
    const fn = this.#fn;
    const { shown } = invocation;
    if (fn.arrow) return consume(fn, invocation, (batch) => this.#writeRecordBatch(batch, shown));
    return consume(fn, invocation, (row) => {
      this.#origins.push(shown);
      return this.#rows.push(fn.keeper.keep(row)) < this.#batchRows.count
        ? undefined
        : this.flush();
    });
  }

  async flush(): Promise<void> {
    const rows = this.#rows;
    const origins = this.#origins;
    if (rows.length === 0) return;
    this.#rows = [];
    this.#origins = [];
    let bytes = 0;
    for (const column of encodeResults(this.#fn, rows, this.#run.options, (i) => origins[i]())) {
      bytes += byteSize(column);
      await this.#write(column);
    }
    this.#batchRows.adapt(rows.length, bytes);
  }

  async #writeRecordBatch(recordBatch: unknown, shown: Invocation["shown"]): Promise<void> {
    const type = this.#fn.type as StructType;
    let batches: Batch[];
    try {
      batches = fromRecordBatch(type, recordBatch, this.#run.options);
    } catch (error) {
      throw explainMismatch(error, this.#fn, shown);
    }
    for (const { rowCount: length, columns: children } of batches) {
      const buffers = [new Uint8Array(0)];
      await this.#write({ type, length, nullCount: 0, buffers, children, large: false });
    }
  }

  #write(column: ColumnData): Promise<void> | undefined {
    return this.#run.output.write({ rowCount: column.length, columns: [column] });
  }
}
