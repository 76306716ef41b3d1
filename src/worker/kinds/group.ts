import { Placeholder } from "../failure.js";
import type { TaskRun } from "../task.js";
import { GroupSide } from "./group-side.js";
import { RowWriter } from "./row-writer.js";
import { parseSideOffsets } from "./side-offsets.js";
import { runStatefulOnGroups } from "./stateful.js";
import { runWholeGroups, showKey } from "./whole-groups.js";

const ROWS = [new Placeholder("rows")];

/** Calls a `groupUdf` for each key, with all its rows, or with its batches as they come. */
export async function runGroup(run: TaskRun): Promise<void> {
  const [{ functions, offsets }] = run.calls;
  const [fn] = functions;
  if (fn.stateful) return runStatefulOnGroups(run);
  const [sideOffsets] = parseSideOffsets(offsets, 1);
  const writer = new RowWriter(fn, run);
  for (;;) {
    await runWholeGroups(run, [sideOffsets], writer, ROWS);
    if (!(await run.input.nextGroup())) break;
    const side = new GroupSide(run.input, sideOffsets);
    const key = await side.key();
    if (!key) continue;
    const rows = fn.arrow ? side.batches() : await side.rows();
    await writer.writeResultsOf({ args: [key, rows], shown: showKey(key, ROWS) });
    if (fn.arrow) await side.close();
  }
  await writer.flush();
}
