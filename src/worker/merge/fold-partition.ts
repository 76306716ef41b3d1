import type { Batch } from "../../columns/batch.js";
import { byteSize } from "../../columns/concat-columns.js";
import { readColumn } from "../../columns/read/read-column.js";
import { protocolError } from "../../protocol/limits.js";
import { countedRows } from "../kinds/counted-rows.js";
import { GroupResults } from "../kinds/group-results.js";
import type { TaskRun } from "../task.js";
import { SlotStates } from "./slot-states.js";

/** As encoded. In the heap they take several times as much. */
const MAX_STATE_BYTES = 8 * 1024 * 1024;
/** Well over what the operator sends. */
const MAX_KEYS = 2 ** 20;
/** Weighing encodes some states, so it waits until the keys or the input have grown this much. */
const KEY_GROWTH = 1.2;
const INPUT_GROWTH = 2;

/**
 * Folds unsorted rows, whose last column is their key's number, and then gives each key's states.
 * Before that, a row of nulls tells the operator that the states have filled their memory.
 */
export async function foldPartition(run: TaskRun, conditional: readonly boolean[]): Promise<void> {
  const { calls, input } = run;
  const results = new GroupResults(run);
  while (await input.nextGroup()) {
    const tables = calls.map(({ functions: [fn] }) => new SlotStates(fn));
    let [keys, bytes, weighedKeys, weighedBytes, isFull] = [0, 0, 0, 0, false];
    for (let batch = await input.nextBatch(); batch; batch = await input.nextBatch()) {
      const slots = slotsOf(batch);
      keys = countKeys(slots, keys);
      for (const [index, table] of tables.entries()) {
        table.growTo(keys);
        const { values, eachRun } = countedRows(calls[index], conditional[index], batch);
        eachRun(0, slots.length, (start, end) => table.add(slots, values, start, end));
      }
      bytes += batch.columns.reduce((sum, column) => sum + byteSize(column), 0);
      const hasGrown = keys >= KEY_GROWTH * weighedKeys || bytes >= INPUT_GROWTH * weighedBytes;
      if (isFull || keys < 2 || !hasGrown) continue;
      [weighedKeys, weighedBytes] = [keys, bytes];
      const busy = slots[slots.length >>> 1] ?? 0;
      isFull = tables.reduce((sum, table) => sum + table.weigh(busy), 0) > MAX_STATE_BYTES;
      if (isFull && !run.finishesFolds) await results.write(tables.map(() => [null]));
    }
    for (let start = 0, end; start < keys; start = end) {
      const last = (end = Math.min(keys, start + results.count));
      await results.write(tables.map((table) => table.take(start, last, run)));
    }
  }
}

function slotsOf({ columns }: Batch): Int32Array {
  const slots = columns.length > 0 && readColumn(columns[columns.length - 1]);
  if (slots instanceof Int32Array) return slots;
  throw protocolError("the rows to fold lack the numbers of their keys");
}

/** Keys are numbered as they first appear. A capture may lack the earliest rows. */
function countKeys(slots: Int32Array, known: number): number {
  let count = known;
  for (let row = 0; row < slots.length; row++) {
    const slot = slots[row];
    if (slot >>> 0 >= MAX_KEYS) throw protocolError(`a key's number is ${slot}`);
    if (slot >= count) count = slot + 1;
  }
  return count;
}
