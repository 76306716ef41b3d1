import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { SparkNodeError } from "../errors.js";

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
  /** Where the job's `--files` may be. */
  readonly fileFolders: readonly string[];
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
  const { fileFolders, onFile } = runningTask("sparkFile()");
  const path = fileFolders.map((folder) => resolve(folder, name)).find(existsSync);
  if (path) {
    onFile?.(name, path);
    return path;
  }
  throw new SparkNodeError(
    "ERR_FILE_NOT_FOUND",
    `There is no file "${name}" in ${fileFolders.join(" or ")}. Send it with --files or spark.addFile(), and ` +
      "ask for it by its base name.",
  );
}

function runningTask(caller: string): RunningTask {
  if (running) return running;
  throw new SparkNodeError(
    "ERR_NO_TASK",
    `${caller} was called outside a Spark task. Call it inside the function that Spark runs.`,
  );
}
