import type { Socket } from "node:net";
import { ByteQueue } from "../protocol/byte-queue.js";
import { accept } from "./accept.js";
import type { Executor } from "./executor.js";
import { factorySecret, usesUnixSockets } from "./factory-settings.js";
import { Gate } from "./gate.js";
import { listen } from "./listen.js";
import type { WorkerPool } from "./worker-pool.js";

/** Spark closes a worker after a minute of idleness, and starts a new daemon if ours has gone. */
const IDLE_MILLISECONDS = 15_000;

/** Takes the executor's connections until it goes, or has had no use for us for a while. */
export async function serveConnections(executor: Executor, pool: WorkerPool): Promise<void> {
  const gate = usesUnixSockets(executor.env) ? undefined : new Gate(factorySecret(executor.env));
  const sockets = new Set<Socket>();
  let leave = (): void => undefined;
  const left = new Promise<void>((resolve) => (leave = resolve));
  const idleTimer = setInterval(() => {
    if (sockets.size === 0 && executor.mayLeave()) leave();
  }, IDLE_MILLISECONDS).unref();

  pool.spare();
  const { server, announcement } = await listen(executor, (socket) => {
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket) && idleTimer.refresh());
    accept(socket, pool, gate).catch((error: unknown) => {
      pool.log.error({ err: error }, "cannot start a worker");
      socket.destroy();
    });
  });
  server.on("error", (error) => pool.log.error({ err: error }, "cannot accept a connection"));
  executor.stdout.write(announcement);
  pool.log.debug({ address: server.address() }, "listening");

  const pids = new ByteQueue();
  executor.stdin.on("data", (chunk: Buffer) => {
    pids.push(chunk);
    while (pids.length >= 4) pool.kill(pids.take(4).readInt32BE());
  });
  executor.stdin.resume();

  await Promise.race([executor.gone, left]);
  clearInterval(idleTimer);
  server.close();
  for (const socket of sockets) socket.destroy();
}
