import { once } from "node:events";
import { encodeInt } from "../protocol/wire-writer.js";
import { logIn } from "../worker/transport/local-server.js";
import { factorySecret } from "./run-daemon.js";
import { stopReading } from "./stop-reading.js";
import type { WorkerPool } from "./worker-pool.js";

/**
 * With `spark.python.use.daemon=false` Spark starts a process for each task, and waits for it to
 * connect. The task still runs in a child, so that crashes and the memory cap are handled alike.
 */
export async function connectBack(pool: WorkerPool, stopped: Promise<void>): Promise<void> {
  const { PYTHON_WORKER_FACTORY_SOCK_PATH: path, PYTHON_WORKER_FACTORY_PORT: port } = process.env;
  const worker = pool.spare();
  const socket = await logIn(path ? { path } : { port: Number(port), secret: factorySecret() });
  socket.on("error", () => socket.destroy());
  // Spark stays silent until it has the pid, so no byte of the task has been read here.
  stopReading(socket);
  pool.claim(worker);
  socket.write(encodeInt(process.pid));
  worker.serve(socket);
  await Promise.race([stopped, once(socket, "close").catch(() => undefined)]);
}

export function isAskedToConnectBack(): boolean {
  const { PYTHON_WORKER_FACTORY_SOCK_PATH: path, PYTHON_WORKER_FACTORY_PORT: port } = process.env;
  return Boolean(path ?? port);
}
