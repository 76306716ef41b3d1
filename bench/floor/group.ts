import { sliceColumn } from "../../src/columns/slice-column.js";
import { writeColumn } from "../../src/columns/write/write-column.js";
import { resultField } from "../../src/worker/kinds/arguments.js";
import type { TaskRun } from "../../src/worker/task.js";

const BATCH_ROWS = 4096;
const SUMMARY = { key: 1, count: 5, total: 0.25 };

/** Reads past the groups, and answers with a ready-made row for each. */
export async function runGroup({ calls, input, output, options }: TaskRun): Promise<void> {
  const [fn] = calls[0].functions;
  const readyMade = writeColumn(fn.type, new Array(BATCH_ROWS).fill(SUMMARY), options);
  const answer = (rowCount: number): Promise<void> | undefined =>
    output.write({ rowCount, columns: [sliceColumn(readyMade, 0, rowCount)] });

  output.open([resultField(fn)], options);
  let groups = 0;
  while (await input.nextGroup()) {
    while (await input.nextBatch());
    if (++groups % BATCH_ROWS === 0) await answer(BATCH_ROWS);
  }
  await answer(groups % BATCH_ROWS);
}
