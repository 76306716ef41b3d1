import { fileURLToPath } from "node:url";

/** start.ts, with all that it imports. */
export const BUILT_START_FILE = fileURLToPath(
  new URL("../../../dist/spark-node-job.cjs", import.meta.url),
);
