import { createLogger } from "../worker/logger.js";
import { readWorkerSettings } from "../worker/worker-settings.js";
import { connectBack, isAskedToConnectBack } from "./connect-back.js";
import { Reaper } from "./reaper.js";
import { runDaemon } from "./run-daemon.js";
import { workerOptions } from "./worker-options.js";
import { WorkerPool } from "./worker-pool.js";

/** The process that Spark's executor starts. It runs no user code, and outlives its workers. */
export async function supervise(): Promise<void> {
  const settings = readWorkerSettings(process.env);
  const log = createLogger("daemon", settings.logLevel);
  const reaper = new Reaper();
  const pool = new WorkerPool(workerOptions(process.env, settings), reaper, log);
  // Each worker's output is piped here, and the executor may stop reading it.
  process.stderr.setMaxListeners(0).on("error", () => undefined);

  // The executor holds our stdin open for as long as it lives.
  const stopped = new Promise<void>((resolve) => {
    process.stdin.on("end", resolve).on("error", resolve).resume();
    for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"]) process.on(signal, () => resolve());
  });
  try {
    await (isAskedToConnectBack() ? connectBack(pool, stopped) : runDaemon(pool, stopped, log));
  } finally {
    await pool.close();
    await reaper.close();
  }
}
