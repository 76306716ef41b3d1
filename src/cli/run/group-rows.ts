import { getHeapStatistics } from "node:v8";
import type { Batch } from "../../columns/batch.js";
import { readColumn } from "../../columns/read/read-column.js";
import { writeBatches } from "../../columns/write/write-batches.js";
import { SparkNodeError } from "../../errors.js";
import { CHUNK_ROWS, type InputColumn } from "../../files/input-file.js";
import { ARROW_OPTIONS, type InputTable } from "./input-table.js";
import { toJson } from "../output/format-value.js";

const MAX_HEAP_SHARE = 0.7;

/** A file's rows as they go to a function. Its batches have the keys' columns first. */
export interface Side {
  readonly table: InputTable;
  readonly keys: readonly InputColumn[];
  readonly values: readonly InputColumn[];
}

export interface Group {
  readonly key: readonly unknown[];
  /** For each side, its batches. */
  readonly streams: readonly (Iterator<Batch> | AsyncIterator<Batch>)[];
}

type Row = readonly unknown[];

export function columnsOf({ keys, values }: Side): InputColumn[] {
  return [...keys, ...values];
}

/** Does the work of Spark's shuffle, in memory. Groups come in the order of their first rows. */
export async function* groupRows(sides: readonly Side[]): AsyncGenerator<Group> {
  const groups = new Map<string, { key: Row; rowsBySide: Row[][] }>();
  for (const [at, side] of sides.entries()) {
    for await (const { columns, rowCount } of side.table.batches(columnsOf(side))) {
      checkMemory(side.table);
      const values = columns.map((column) => readColumn(column));
      for (let index = 0; index < rowCount; index++) {
        const row = values.map((column) => column[index]);
        // Spark counts -0 as 0.
        const key = side.keys.map((_, k) => (row[k] === 0 ? 0 : row[k]));
        const identity = side.keys.map(({ type }, k) => toJson(key[k], type)).join();
        let group = groups.get(identity);
        if (!group) groups.set(identity, (group = { key, rowsBySide: sides.map(() => []) }));
        group.rowsBySide[at].push(row);
      }
    }
  }
  for (const { key, rowsBySide } of groups.values()) {
    yield { key, streams: sides.map((side, at) => toBatches(columnsOf(side), rowsBySide[at])) };
  }
}

function* toBatches(fields: readonly InputColumn[], rows: readonly Row[]): Generator<Batch> {
  for (let start = 0; start < rows.length; start += CHUNK_ROWS) {
    const chunk = rows.slice(start, start + CHUNK_ROWS);
    const columns = fields.map((_, at) => chunk.map((row) => row[at]));
    yield* writeBatches(fields, columns, chunk.length, ARROW_OPTIONS);
  }
}

function checkMemory({ name }: InputTable): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used < limit * MAX_HEAP_SHARE) return;
  throw new SparkNodeError(
    "ERR_TOO_LARGE",
    `${name} is too large to group in memory. Give fewer rows, fewer columns with --args, or ` +
      "more memory, as in NODE_OPTIONS=--max-old-space-size=8192.",
  );
}
