import {
  INVALID_UTF8_SETTING,
  parseInvalidUtf8,
  useInvalidUtf8,
} from "../columns/read/invalid-utf8.js";
import { SparkNodeError } from "../errors.js";
import { abortTaskSignal } from "../functions/call-signal.js";
import { CONSTRUCTORS } from "../functions/definition.js";
import { setRunningTask } from "../functions/task-context.js";
import type { AccumulatorUpdate } from "../protocol/accumulator-update.js";
import type { FunctionKind } from "../protocol/command.js";
import { EvalType } from "../protocol/eval-types.js";
import { SETTING_VARIABLES } from "../protocol/settings.js";
import type { Call } from "../protocol/task-plan.js";
import { takeAccumulatorUpdates } from "./accumulators.js";
import { loadFunction, type LoadedFunction } from "./code/load-function.js";
import { attribute } from "./failure.js";
import { runAggregate } from "./kinds/aggregate.js";
import { runCogroup } from "./kinds/cogroup.js";
import { runColumns } from "./kinds/columns.js";
import { runGroup } from "./kinds/group.js";
import { runPartition } from "./kinds/partition.js";
import { runStateful } from "./kinds/stateful.js";
import { runTable } from "./kinds/table.js";
import { runWindow } from "./kinds/window.js";
import { withFilterAdvice } from "./merged-filters.js";
import { enterFolders } from "./project/working-folder.js";
import { arrowOptionsOf, type LoadedCall, type Task, type TaskIo, type TaskRun } from "./task.js";
import { useTimeZone } from "./time-zone.js";
import { TaskTries } from "./tries/task-tries.js";

interface Runner {
  readonly kinds: readonly FunctionKind[];
  readonly run: (run: TaskRun) => Promise<void>;
}

const RUNNERS: Record<EvalType, Runner> = {
  [EvalType.Scalar]: { kinds: ["scalar", "vector"], run: runColumns },
  [EvalType.ScalarIterator]: { kinds: ["scalar", "vector"], run: runColumns },
  [EvalType.Aggregate]: { kinds: ["aggregate"], run: runAggregate },
  [EvalType.Window]: { kinds: ["aggregate"], run: runWindow },
  [EvalType.Table]: { kinds: ["table"], run: runTable },
  [EvalType.Partition]: { kinds: ["partition"], run: runPartition },
  [EvalType.Group]: { kinds: ["group"], run: runGroup },
  [EvalType.Stateful]: { kinds: ["group"], run: runStateful },
  [EvalType.Cogroup]: { kinds: ["cogroup"], run: runCogroup },
};

/** Runs a task's functions over its batches, and gives what it added to accumulators. */
export async function runTask(task: Task, io: TaskIo): Promise<AccumulatorUpdate[]> {
  const { identity, settings, filesFolder } = task;
  const options = arrowOptionsOf(task);
  const { timeZone } = options;
  const runner = RUNNERS[task.evalType];
  let names: string | undefined;
  const onEnter = io.onEnter ?? (() => undefined);

  const tries = io.tries ?? new TaskTries();

  useTimeZone(timeZone);
  // The variable is also how `run` and `replay`, which have no Spark settings, are told.
  const invalidUtf8 = process.env[SETTING_VARIABLES[INVALID_UTF8_SETTING]];
  useInvalidUtf8(parseInvalidUtf8(invalidUtf8 ?? settings[INVALID_UTF8_SETTING]));
  const context = { ...identity, taskAttemptId: BigInt(identity.taskAttemptId), timeZone };
  setRunningTask({ context, filesFolder, onFile: io.onFile });
  takeAccumulatorUpdates();
  try {
    const calls = await loadCalls(task, runner, onEnter);
    names = [...new Set(calls.flatMap((call) => call.functions.map((fn) => fn.name)))].join(", ");
    onEnter(names);
    const run = { ...io, onEnter, tries, task, calls, options };
    await runner.run(run).catch((error: unknown) => {
      throw runner.kinds.includes("scalar") ? withFilterAdvice(error, calls) : error;
    });
    tries.report();
    return takeAccumulatorUpdates();
  } catch (error) {
    throw names === undefined ? error : attribute(error, names);
  } finally {
    tries.end(new Error("The task has ended."));
    abortTaskSignal();
    setRunningTask(undefined);
  }
}

async function loadCalls(
  task: Task,
  runner: Runner,
  onEnter: TaskRun["onEnter"],
): Promise<LoadedCall[]> {
  const calls: LoadedCall[] = [];
  for (const call of task.calls) calls.push(await loadCall(call, runner, onEnter));
  enterFolders(calls.flatMap(({ functions }) => functions.flatMap((fn) => fn.workingFolder ?? [])));
  return calls;
}

async function loadCall(
  call: Call,
  runner: Runner,
  onEnter: TaskRun["onEnter"],
): Promise<LoadedCall> {
  const functions: LoadedFunction[] = [];
  for (const command of call.commands) functions.push(await loadFunction(command, onEnter));
  const misplaced = functions.find(({ kind }) => !runner.kinds.includes(kind));
  if (misplaced) {
    throw new SparkNodeError(
      "ERR_INVALID_ARGUMENT",
      `${misplaced.name} is used where a function made by ${CONSTRUCTORS[runner.kinds[0]]}() ` +
        "belongs. Apply it in the way that its own kind is applied.",
    );
  }
  const [{ name, spareArguments = 0 }] = functions;
  const named = call.arguments.find((argument) => argument.name !== undefined);
  if (named) {
    throw new SparkNodeError(
      "ERR_NAMED_ARGUMENT",
      `${name} was called with the named argument ${named.name}. A JavaScript function's ` +
        "parameters have no names that Spark could match. Pass the arguments by position.",
    );
  }
  const used = call.arguments.slice(0, call.arguments.length - spareArguments);
  return { functions, offsets: used.map(({ offset }) => offset) };
}
