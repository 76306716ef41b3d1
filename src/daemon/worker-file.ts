import { fileURLToPath } from "node:url";

/** The launcher, the daemon and the worker in one executable file: Spark's `pythonExec`. */
export const WORKER_FILE = fileURLToPath(
  new URL("../../dist/spark-node-worker.cjs", import.meta.url),
);
