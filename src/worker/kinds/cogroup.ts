import { Placeholder } from "../failure.js";
import type { TaskRun } from "../task.js";
import { GroupSide } from "./group-side.js";
import { RowWriter } from "./row-writer.js";
import { parseSideOffsets } from "./side-offsets.js";
import { runWholeGroups, showKey } from "./whole-groups.js";

const SIDES = [new Placeholder("left"), new Placeholder("right")];

/** Calls a `cogroupUdf` for each key. The left side's batches all come before the right's. */
export async function runCogroup(run: TaskRun): Promise<void> {
  const [{ functions, offsets }] = run.calls;
  const [fn] = functions;
  const sideOffsets = parseSideOffsets(offsets, 2);
  const writer = new RowWriter(fn, run);
  for (;;) {
    await runWholeGroups(run, sideOffsets, writer, SIDES);
    if (!(await run.input.nextGroup())) break;
    const [left, right] = sideOffsets.map((side) => new GroupSide(run.input, side));
    const key = (await left.key()) ?? (await right.key(left.keyFields));
    if (!key) continue;
    const sides = fn.arrow
      ? [left.batches(), right.batches(() => left.holdRest())]
      : [await left.rows(), await right.rows()];
    await writer.writeResultsOf({ args: [key, ...sides], shown: showKey(key, SIDES) });
    await left.close();
    await right.close();
  }
  await writer.flush();
}
