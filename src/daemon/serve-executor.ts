import { createLogger } from "../worker/logger.js";
import { readWorkerSettings } from "../worker/worker-settings.js";
import { connectBack } from "./connect-back.js";
import type { Executor } from "./executor.js";
import { factoryServer } from "./factory-settings.js";
import type { Reaper } from "./reaper.js";
import { serveConnections } from "./serve-connections.js";
import { workerOptions } from "./worker-options.js";
import { WorkerPool } from "./worker-pool.js";

/** Is one executor's daemon until it goes. Runs no user code, and outlives its workers. */
export async function serveExecutor(
  executor: Executor,
  reaper: Reaper,
  onPool?: (pool: WorkerPool) => void,
): Promise<void> {
  const settings = readWorkerSettings(executor.env);
  const log = createLogger("daemon", settings.logLevel, executor.stderr);
  const pool = new WorkerPool(executor, workerOptions(executor, settings), reaper, log);
  const server = factoryServer(executor.env);
  onPool?.(pool);
  try {
    await (server ? connectBack(executor, pool, server) : serveConnections(executor, pool));
  } finally {
    await pool.close();
  }
}
