import { readAggregateSettings, type AggregateStep } from "../../protocol/aggregate-settings.js";
import type { DataType } from "../../types/data-type.js";
import type { LoadedFunction } from "../code/load-function.js";
import { foldPartition } from "../merge/fold-partition.js";
import { MergedStates } from "../merge/merged-states.js";
import { StateBytes } from "../merge/state-bytes.js";
import type { LoadedCall, TaskInput, TaskRun, WholeGroups } from "../task.js";
import { countedRows } from "./counted-rows.js";
import { Fold } from "./fold.js";
import { GroupResults } from "./group-results.js";

const BINARY: DataType = { kind: "binary" };

type Gatherer = Pick<Fold, "add" | "result">;

const FILLER: Gatherer = { add: () => undefined, result: () => null };

interface AggregateCall extends LoadedCall {
  readonly isConditional: boolean;
  /** Called for each group. */
  readonly start: () => Gatherer;
}

/** Gives a row for each group. Spark's own operator reads one row from each batch of results. */
export async function runAggregate(given: TaskRun): Promise<void> {
  const { step, conditional } = readAggregateSettings(given.task.settings);
  const givesStates = (step === "fold" || step === "sortedFold") && !given.finishesFolds;
  const run = givesStates ? { ...given, calls: given.calls.map(givingBytes) } : given;
  if (step === "fold") return foldPartition(run, conditional);

  const { input } = run;
  const results = new GroupResults(run);
  const calls = run.calls.map((call, index) => ({
    ...call,
    isConditional: conditional[index],
    start: starterOf(call.functions[0], step, run),
  }));
  for (;;) {
    const groups = await input.nextWholeGroups?.(results.count);
    if (!groups && !(await input.nextGroup())) return;
    await results.write(groups ? gatherEach(calls, groups) : await gatherOne(calls, input));
  }
}

function givingBytes(call: LoadedCall): LoadedCall {
  return { ...call, functions: [{ ...call.functions[0], type: BINARY, columnType: BINARY }] };
}

function starterOf(fn: LoadedFunction, step: AggregateStep, run: TaskRun): () => Gatherer {
  if (step === "whole") return () => new Fold(fn);
  const bytes = new StateBytes(fn);
  if (step === "merge") return () => new MergedStates(fn, bytes);
  return () => {
    const fold = new Fold(fn);
    return { add: (...rows) => fold.add(...rows), result: () => bytes.handOn(fold.state, run) };
  };
}

/** Each call's result for one group, which is read a batch at a time. */
async function gatherOne(calls: readonly AggregateCall[], input: TaskInput): Promise<unknown[][]> {
  const gatherers = new Array<Gatherer | undefined>(calls.length);
  for (let batch = await input.nextBatch(); batch; batch = await input.nextBatch()) {
    for (const [index, call] of calls.entries()) {
      const { values, eachRun, isFiller } = countedRows(call, call.isConditional, batch);
      if (isFiller(0)) gatherers[index] = FILLER;
      const gatherer = (gatherers[index] ??= call.start());
      eachRun(0, batch.rowCount, (start, end) => gatherer.add(values, start, end));
    }
  }
  return calls.map((call, index) => [(gatherers[index] ?? call.start()).result()]);
}

/** Each call's results for many groups. */
function gatherEach(calls: readonly AggregateCall[], { count, sides }: WholeGroups): unknown[][] {
  const [{ batch, starts }] = sides;
  return calls.map((call) => {
    const { values, eachRun, isFiller } = countedRows(call, call.isConditional, batch);
    const results = new Array<unknown>(count);
    for (let group = 0; group < count; group++) {
      const isEmpty = starts[group] === starts[group + 1];
      const gatherer = !isEmpty && isFiller(starts[group]) ? FILLER : call.start();
      eachRun(starts[group], starts[group + 1], (start, end) => gatherer.add(values, start, end));
      results[group] = call.functions[0].keeper.keep(gatherer.result());
    }
    return results;
  });
}
