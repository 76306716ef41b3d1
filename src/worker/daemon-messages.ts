/** The descriptor of the status file in a worker process. */
export const STATUS_FD = 4;

/** The one argument that makes the worker file run as a worker, and not as a daemon. */
export const WORKER_ARGUMENT = "--worker";

/** Sent to the daemon after each task. The daemon sends only the connection. */
export interface TaskReport {
  readonly outcome: "succeeded" | "failed" | "abandoned";
  readonly rowsIn: number;
  readonly rowsOut: number;
}
