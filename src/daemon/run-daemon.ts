import { SparkNodeError } from "../errors.js";
import { ByteQueue } from "../protocol/byte-queue.js";
import type { Logger } from "../worker/logger.js";
import { accept } from "./accept.js";
import { Gate } from "./gate.js";
import { listen, usesUnixSockets } from "./listen.js";
import type { WorkerPool } from "./worker-pool.js";

/** Spark closes a worker after a minute of idleness, and starts a new daemon if ours has gone. */
const IDLE_MILLISECONDS = 15_000;

/** Serves the executor's connections until the executor goes, or has had no use for us for a while. */
export async function runDaemon(
  pool: WorkerPool,
  stopped: Promise<void>,
  log: Logger,
): Promise<void> {
  const { env } = process;
  const gate = usesUnixSockets(env) ? undefined : new Gate(factorySecret());
  let connections = 0;
  let becomeIdle = (): void => undefined;
  const idle = new Promise<void>((resolve) => (becomeIdle = resolve));
  const idleTimer = setTimeout(() => connections === 0 && becomeIdle(), IDLE_MILLISECONDS);

  pool.spare();
  const { server, announcement } = await listen(env, (socket) => {
    connections++;
    socket.once("close", () => --connections === 0 && idleTimer.refresh());
    accept(socket, pool, gate).catch((error: unknown) => {
      log.error({ err: error }, "cannot start a worker");
      socket.destroy();
    });
  });
  process.stdout.write(announcement);
  log.debug({ address: server.address() }, "listening");

  // Spark writes the pid of each worker that it wants killed.
  const pids = new ByteQueue();
  process.stdin.on("data", (chunk: Buffer) => {
    pids.push(chunk);
    while (pids.length >= 4) pool.kill(pids.take(4).readInt32BE());
  });

  await Promise.race([stopped, idle]);
  server.close();
}

export function factorySecret(): string {
  const secret = process.env.PYTHON_WORKER_FACTORY_SECRET;
  if (secret) return secret;
  throw new SparkNodeError(
    "ERR_AUTHENTICATION",
    "The worker was given no secret. Spark's executor starts this program; people run spark-node.",
  );
}
