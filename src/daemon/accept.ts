import type { Socket } from "node:net";
import { ACCEPTED, REFUSED } from "../protocol/authentication.js";
import { encodeInt } from "../protocol/wire-writer.js";
import type { Gate } from "./gate.js";
import type { WorkerPool } from "./worker-pool.js";

/** What Spark takes for "the daemon could not start a worker". */
const NO_PID = -1;

/**
 * Spark reads a pid before it presents its secret. Every new connection is told the spare's, so
 * one that never authenticates costs no process. Spark itself connects one at a time.
 * There is no gate on a Unix socket.
 */
export async function accept(socket: Socket, pool: WorkerPool, gate?: Gate): Promise<void> {
  const worker = pool.spare();
  socket.write(encodeInt(worker.pid ?? NO_PID));
  if (gate && !(await gate.check(socket))) return;
  if (!pool.claim(worker)) {
    socket.end(REFUSED, () => socket.destroy());
    return;
  }
  if (gate) socket.write(ACCEPTED);
  worker.serve(socket);
  pool.spare();
}
