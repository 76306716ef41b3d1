/** The descriptor of the status file in a worker process. */
export const STATUS_FD = 4;

/** In a sidecar's worker, the descriptor on which it asks for the executor's files. */
export const FILES_FD = 5;

/** Asks for a copy of the executor's `path`, or, if `keep` is false, gives one up. */
export interface FileRequest {
  readonly path: string;
  readonly keep: boolean;
}

/** Set for a sidecar's worker: the folder, on the executor, of the file that Spark launched. */
export const LAUNCHER_FOLDER_VARIABLE = "SPARK_NODE_LAUNCHER_FOLDER";

/** The one argument that makes the worker file run as a worker, and not as a daemon. */
export const WORKER_ARGUMENT = "--worker";

/** Sent to the daemon after each task. The daemon sends only the connection. */
export interface TaskReport {
  readonly outcome: "succeeded" | "failed" | "abandoned";
  readonly rowsIn: number;
  readonly rowsOut: number;
}

/** Spark sets this when it gathers workers' logs. */
export const LOG_SESSION_VARIABLE = "PYSPARK_SPARK_SESSION_UUID";

/** If so, a worker ends its stdout and its stderr for each task with a line that ends with this. */
export const END_OF_TASK_OUTPUT = "\0spark-node: end of task";
