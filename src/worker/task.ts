import type { ArrowOptions, Batch } from "../columns/batch.js";
import { EvalType } from "../protocol/eval-types.js";
import type { Layout } from "../protocol/spark-lines.js";
import type { TaskIdentity } from "../protocol/task-identity.js";
import type { TaskPlan } from "../protocol/task-plan.js";
import type { TaskPreamble } from "../protocol/task-preamble.js";
import type { StructField } from "../types/data-type.js";
import type { LoadedFunction } from "./code/load-function.js";
import { refuseSlicing } from "./refuse-slicing.js";
import type { StateUpdate } from "./state/state-update.js";
import type { TaskTries } from "./tries/task-tries.js";

/** All that a task needs besides its rows. Nothing here, or in what runs it, knows of sockets. */
export interface Task extends TaskPlan {
  readonly identity: TaskIdentity;
  readonly filesFolder: string;
  /** For each call over a window, whether its first two arguments are the frame's bounds. */
  readonly boundedWindows: readonly boolean[];
}

export function toTask(
  { identity, filesFolder }: Pick<TaskPreamble, "identity" | "filesFolder">,
  plan: TaskPlan,
  layout: Layout,
): Task {
  if (plan.evalType === EvalType.Table && layout.slicesTableResults) refuseSlicing(identity);
  const bounds = plan.settings[layout.windowBoundsSetting]?.split(",") ?? [];
  const boundedWindows = bounds.map((bound) => bound.trim() === "bounded");
  return { ...plan, identity, filesFolder, boundedWindows };
}

/**
 * A task's batches. Most kinds read one stream with `nextBatch`. Kinds that work on groups call
 * `nextGroup` first, and then read the group's stream to its end, or a cogroup's two streams.
 */
export interface TaskInput {
  /** The columns of the stream that `nextBatch` last read from. */
  readonly fields: readonly StructField[];
  nextGroup(): Promise<boolean>;
  /** Undefined at the end of the stream. With `isAhead`, the last batch is still being worked on. */
  nextBatch(isAhead?: boolean): Promise<Batch | undefined>;
  /** In place of `nextGroup`: up to `most` groups at once, or undefined if the next is not whole. */
  nextWholeGroups?(most: number): Promise<WholeGroups | undefined>;
}

export interface WholeGroups {
  readonly count: number;
  readonly sides: readonly {
    readonly fields: readonly StructField[];
    /** The rows of all the groups. */
    readonly batch: Batch;
    /** Each group's first row, and then the end of the last. */
    readonly starts: Int32Array;
  }[];
}

/** How a task's settings lay out its columns. */
export function arrowOptionsOf({ settings }: TaskPlan): ArrowOptions {
  return {
    timeZone: settings["spark.sql.session.timeZone"] ?? "UTC",
    largeVarTypes: settings["spark.sql.execution.arrow.useLargeVarTypes"] === "true",
  };
}

export interface TaskOutput {
  /** Called once, before any batch. */
  open(fields: readonly StructField[], options: ArrowOptions): void;
  /** A promise is back-pressure: wait for it before making more. */
  write(batch: Batch): Promise<void> | undefined;
  /** Stores what a `statefulUdf` has left. With no Spark, there is nowhere to. */
  writeStates?(updates: readonly StateUpdate[]): Promise<void>;
  /** Sends what `write` has held back. */
  flush?(): Promise<void> | undefined;
}

export interface TaskIo {
  readonly input: TaskInput;
  readonly output: TaskOutput;
  /** Told which function is about to run, so that a crash can be put down to it. */
  readonly onEnter?: (functionName: string) => void;
  /** Told of each file that `sparkFile` finds. */
  readonly onFile?: (name: string, path: string) => void;
  /** For a caller that may end the task's waits, or wants to know what became of its rows. */
  readonly tries?: TaskTries;
  /** For a reader: a task that folds before a shuffle gives each state's result in its place. */
  readonly finishesFolds?: boolean;
}

export interface LoadedCall {
  readonly offsets: readonly number[];
  /** Innermost first. Only scalar and vector functions come in chains. */
  readonly functions: readonly LoadedFunction[];
}

/** What the runner of each kind of function is given. */
export interface TaskRun
  extends Required<Omit<TaskIo, "onFile" | "finishesFolds">>, Pick<TaskIo, "finishesFolds"> {
  readonly task: Task;
  readonly calls: readonly LoadedCall[];
  readonly options: ArrowOptions;
}
