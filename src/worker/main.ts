import { once } from "node:events";
import type { Socket } from "node:net";
import { setExecutorFiles } from "../functions/executor-files.js";
import { LAUNCHER_FOLDER_VARIABLE, STATUS_FD } from "./daemon-messages.js";
import { createLogger } from "./logger.js";
import { sidecarFiles } from "./sidecar-files.js";
import { StatusFile, WireState } from "./status-file.js";
import { StrayErrors } from "./stray-errors.js";
import { Connection } from "./transport/connection.js";
import { serveTask } from "./transport/serve-task.js";
import { waitForDebugger } from "./wait-for-debugger.js";
import { readWorkerSettings } from "./worker-settings.js";

/** A worker process: takes one authenticated connection from its daemon, and serves its tasks. */
export async function runWorker(): Promise<never> {
  const settings = readWorkerSettings(process.env);
  const log = createLogger("worker", settings.logLevel);
  const status = new StatusFile(STATUS_FD);
  if (process.env[LAUNCHER_FOLDER_VARIABLE]) setExecutorFiles(sidecarFiles());
  makeOutputBlocking();
  // Packages that find these take the process for a cluster's child, and write to its daemon.
  const sendToDaemon = process.send?.bind(process);
  delete process.send;
  const exit = process.exit.bind(process);

  const [, socket] = (await once(process, "message")) as [unknown, Socket];
  process.channel?.unref();
  const connection = new Connection(socket);
  const strayErrors = new StrayErrors((error) => log.warn({ error }, "error after its task ended"));
  if (settings.inspectPort !== undefined) waitForDebugger(settings.inspectPort);

  while (await connection.waitFor(1)) {
    const { isReusable, ...report } = await serveTask({
      connection,
      settings,
      status,
      strayErrors,
      log,
    });
    sendToDaemon?.(report, undefined, undefined, () => undefined);
    // The daemon still holds the connection, and sees it out.
    if (!isReusable) break;
    status.set("wire", WireState.Idle);
  }
  return exit(0);
}

/** Node queues what a full pipe cannot take: that would grow without bound, and be lost at exit. */
function makeOutputBlocking(): void {
  type WithHandle = { _handle?: { setBlocking?(isBlocking: boolean): void } };
  for (const stream of [process.stdout, process.stderr] as WithHandle[]) {
    stream._handle?.setBlocking?.(true);
  }
}
