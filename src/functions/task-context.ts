import { basename, dirname, join } from "node:path";
import { SparkNodeError } from "../errors.js";
import { executorFiles } from "./executor-files.js";

export interface TaskContext {
  readonly partitionId: number;
  readonly stageId: number;
  readonly attemptNumber: number;
  readonly taskAttemptId: bigint;
  readonly cpus: number;
  readonly resources: Readonly<
    Record<string, { readonly name: string; readonly addresses: readonly string[] }>
  >;
  readonly localProperties: Readonly<Record<string, string>>;
  /** `spark.sql.session.timeZone`, which is also the worker's local time zone. */
  readonly timeZone: string;
}

export interface RunningTask {
  readonly context: TaskContext;
  /** The executor's folder for the job's `--files`. */
  readonly filesFolder: string;
  readonly onFile?: (name: string, path: string) => void;
}

let running: RunningTask | undefined;

export function setRunningTask(task: RunningTask | undefined): void {
  running = task;
}

/** Describes the Spark task that is calling the function. */
export function taskContext(): TaskContext {
  return runningTask("taskContext()").context;
}

/** The path, on this executor, of a file given to `--files` or `spark.addFile`. */
export function sparkFile(name: string): string {
  const { filesFolder, onFile } = runningTask("sparkFile()");
  const path = findAddedFile(name);
  if (path) {
    onFile?.(name, path);
    return path;
  }
  throw new SparkNodeError(
    "ERR_FILE_NOT_FOUND",
    `There is no file "${name}" in ${filesFolder}. Send it with --files or spark.addFile(), and ` +
      "ask for it by its base name.",
  );
}

/** The path of a file that Spark has sent to the running task's executor, if there is one. */
export function findAddedFile(
  name: string,
  filesFolder = runningTask("sparkFile()").filesFolder,
): string | undefined {
  // A session that Spark isolates has a folder of its own, inside that of the job's files.
  const isIsolated = basename(filesFolder) === process.env.SPARK_JOB_ARTIFACT_UUID;
  const folders = isIsolated ? [filesFolder, dirname(filesFolder)] : [filesFolder];
  // YARN and Kubernetes put the files in the working folder instead.
  for (const path of [...folders.map((folder) => join(folder, name)), name]) {
    const found = executorFiles().find(path);
    if (found) return found;
  }
  return undefined;
}

function runningTask(caller: string): RunningTask {
  if (running) return running;
  throw new SparkNodeError(
    "ERR_NO_TASK",
    `${caller} was called outside a Spark task. Call it inside the function that Spark runs.`,
  );
}
