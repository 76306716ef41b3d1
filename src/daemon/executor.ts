import type { Readable } from "node:stream";
import type { DestinationStream } from "pino";
import type { WorkerOptions, WorkerProcess } from "./worker-process.js";

/** A Spark executor as its daemon sees it: our own parent, or the far end of a sidecar's relay. */
export interface Executor {
  /** The environment that Spark gave the process that it launched, and that process's pid. */
  readonly env: NodeJS.ProcessEnv;
  readonly pid: number;
  /** That process's stdin, on which Spark writes the pid of each worker that it wants killed. */
  readonly stdin: Readable;
  readonly stdout: { write(bytes: Buffer): unknown };
  readonly stderr: DestinationStream;
  /** Resolves when the executor has gone, or has stopped its daemon. */
  readonly gone: Promise<void>;
  /** Where and how its workers run. */
  readonly workplace: Omit<WorkerOptions, "nodeFlags" | "memoryCap">;
  /** Where to make a Unix socket that the executor can reach. */
  readonly socketFolder: string;
  /** Sends a new worker's output to the executor, and gives the pid by which Spark will know it. */
  adopt(worker: WorkerProcess): Promise<number>;
  /** Whether a daemon with nothing to do may leave. */
  mayLeave(): boolean;
}
