import type { Socket } from "node:net";
import { ACCEPTED, REFUSED } from "../protocol/authentication.js";
import { encodeInt } from "../protocol/wire-writer.js";
import type { Gate } from "./gate.js";
import type { WorkerPool } from "./worker-pool.js";

/**
 * Spark reads a pid before it presents its secret. Every new connection is told the spare's, so
 * one that never authenticates costs no process. Spark itself connects one at a time.
 * There is no gate on a Unix socket.
 */
export async function accept(socket: Socket, pool: WorkerPool, gate?: Gate): Promise<void> {
  const spare = pool.spare();
  const checked = gate?.check(socket) ?? true;
  const pid = await spare.knownAs;
  if (socket.writable) socket.write(encodeInt(pid));
  if (!(await checked)) return;
  if (!pool.claim(spare)) {
    socket.end(REFUSED, () => socket.destroy());
    return;
  }
  if (gate) socket.write(ACCEPTED);
  spare.worker.serve(socket);
  pool.spare();
}
