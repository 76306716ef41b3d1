import { readFileSync } from "node:fs";
import { SparkNodeError } from "../../errors.js";
import { readAggregateSettings } from "../../protocol/aggregate-settings.js";
import { decodeCapture, type Capture } from "../../protocol/capture-format.js";
import { layoutFor } from "../../protocol/spark-lines.js";
import type { TaskPlan } from "../../protocol/task-plan.js";
import { addBroadcast } from "../../worker/broadcasts.js";
import { toTask } from "../../worker/task.js";
import { checkFile } from "../check-file.js";
import type { LocalOptions } from "../local/local-options.js";
import { LocalWorker } from "../local/local-worker.js";
import { tell } from "../tell.js";
import { capturedInput } from "./captured-input.js";
import { describeFrames } from "./describe-frames.js";
import { restoreFiles } from "./restore-files.js";

export interface ReplayOptions extends LocalOptions {
  readonly module?: string;
  readonly function?: readonly string[];
  readonly frames?: boolean;
}

/** The most that Node reads in one go. */
const MAX_CAPTURE_BYTES = 2 ** 31 - 1;

const FOLD_NOTE =
  "This task ran before the shuffle, so each result is for one key's rows in one partition.";
const MERGE_NOTE =
  "This task ran after the shuffle, so it holds states that the job's own code made, and no rows. " +
  "Only merge and finish run here. For a change to init, add or the state's classes, run the job again.";

export function replayCapture(file: string, options: ReplayOptions): Promise<never> {
  const worker = new LocalWorker(options);
  return worker.exitAfter(async () => {
    const capture = readCapture(file);
    for (const part of capture.omitted) tell(`The capture omits ${part}, as too big to keep.`);
    if (options.frames) return worker.print(await describeFrames(capture));

    const { step } = readAggregateSettings(capture.plan.settings);
    if (step !== "whole") tell(step === "merge" ? MERGE_NOTE : FOLD_NOTE);
    worker.awaitDebugger();
    const plan = await choosePlan(capture, options);
    for (const { id, bytes } of capture.broadcasts) addBroadcast(id, bytes);
    const preamble = { identity: capture.identity, filesFolder: restoreFiles(capture.files) };
    await worker.run(toTask(preamble, plan, layoutFor(capture.sparkLine)), capturedInput(capture));
    if (options.module === undefined) {
      tell(`The task did not fail this time. On Spark its error was:\n${capture.error}`);
    }
  });
}

function readCapture(file: string): Capture {
  if (checkFile(file).size <= MAX_CAPTURE_BYTES) return decodeCapture(readFileSync(file));
  throw new SparkNodeError("ERR_INVALID_CAPTURE", `${file} is over 2 GB, the limit of a capture.`);
}

async function choosePlan({ plan }: Capture, options: ReplayOptions): Promise<TaskPlan> {
  if (options.module !== undefined) {
    const { mendPlan } = await import("./mend-plan.js");
    return mendPlan(plan, options.module, options.function ?? []);
  }
  if (options.function === undefined) return plan;
  throw new SparkNodeError(
    "ERR_INVALID_ARGUMENT",
    "--function names an export of a module. Give that module with --module.",
  );
}
