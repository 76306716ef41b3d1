import type { ArrowOptions, Batch, ColumnData } from "../../columns/batch.js";
import { writeBatches } from "../../columns/write/write-batches.js";
import { writeColumn } from "../../columns/write/write-column.js";
import type { DataType, StructField } from "../../types/data-type.js";
import { parseSchema } from "../../types/parse-ddl.js";
import { STATE_UPDATE, type StateUpdate } from "../state/state-update.js";
import type { TaskOutput } from "../task.js";

const COUNTS: StructField = {
  name: "counts",
  type: parseSchema("dataCount int, stateCount int"),
  nullable: true,
};
const STATES: StructField = { name: "states", type: STATE_UPDATE, nullable: true };

/**
 * A stateful task answers in three columns: counts, rows and states. The first row's counts say
 * how many of each a batch holds. Ours hold only rows or only states, with nulls beside them.
 */
export class StatefulOutput implements TaskOutput {
  #rowType!: DataType;
  #options!: ArrowOptions;

  constructor(private readonly wire: TaskOutput) {}

  open([rows]: readonly StructField[], options: ArrowOptions): void {
    this.#rowType = rows.type;
    this.#options = options;
    this.wire.open([COUNTS, rows, STATES], options);
  }

  write({ rowCount, columns: [rows] }: Batch): Promise<void> | undefined {
    // Spark asserts that no batch is empty.
    if (rowCount === 0) return undefined;
    const counts = this.#padded(COUNTS.type, rowCount, { dataCount: rowCount, stateCount: 0 });
    return this.wire.write({
      rowCount,
      columns: [counts, rows, this.#padded(STATE_UPDATE, rowCount)],
    });
  }

  async writeStates(updates: readonly StateUpdate[]): Promise<void> {
    for (const { rowCount, columns } of writeBatches(
      [STATES],
      [updates],
      updates.length,
      this.#options,
    )) {
      const counts = this.#padded(COUNTS.type, rowCount, { dataCount: 0, stateCount: rowCount });
      const rows = this.#padded(this.#rowType, rowCount);
      await this.wire.write({ rowCount, columns: [counts, rows, ...columns] });
    }
  }

  #padded(type: DataType, length: number, first: object | null = null): ColumnData {
    const values = new Array<object | null>(length).fill(null).fill(first, 0, 1);
    return writeColumn(type, values, this.#options);
  }
}
