import { SparkNodeError } from "../errors.js";
import type { LocalServer } from "../protocol/task-preamble.js";
import { encodeInt } from "../protocol/wire-writer.js";
import { logIn } from "../worker/transport/local-server.js";
import type { Executor } from "./executor.js";
import { stopReading } from "./stop-reading.js";
import type { WorkerPool } from "./worker-pool.js";

/**
 * With `spark.python.use.daemon=false` Spark starts a process for each task, and waits for it to
 * connect. The task still runs in a child, so that crashes and the memory cap are handled alike.
 */
export async function connectBack(
  executor: Executor,
  pool: WorkerPool,
  server: LocalServer,
): Promise<void> {
  const spare = pool.spare();
  const socket = await logIn(server);
  socket.on("error", () => socket.destroy());
  // Spark stays silent until it has the pid, so no byte of the task has been read here.
  stopReading(socket);
  if (!pool.claim(spare)) {
    socket.destroy();
    const message = "The worker ended before it could take its task. The executor's log says why.";
    throw new SparkNodeError("ERR_WORKER_DIED", message);
  }
  socket.write(encodeInt(executor.pid));
  spare.worker.serve(socket);
  executor.stdin.resume();
  await Promise.race([executor.gone, new Promise((resolve) => socket.once("close", resolve))]);
  socket.destroy();
}
