import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { accessSync, constants, mkdirSync, readdirSync, rmSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { SparkNodeError } from "../../errors.js";
import { createLogger } from "../../worker/logger.js";
import { checkSidecar } from "./check.js";
import { publishEndpoint, withdrawEndpoint } from "./endpoint.js";
import { Monitoring } from "./monitoring.js";
import { EXECUTOR_FOLDER_PREFIX } from "./relayed-executor.js";
import { Sidecar } from "./sidecar.js";

const DRAIN_CHECK_MILLISECONDS = 50;
const LEFT_BEHIND = new RegExp(`^${EXECUTOR_FOLDER_PREFIX}\\w{6}$`);

export interface ServeOptions {
  readonly dir: string;
  readonly httpHost: string;
  readonly httpPort: number;
  /** Seconds. */
  readonly drainTimeout: number;
  readonly exitAfter?: number;
  readonly logLevel: string;
}

/** Serves executors until SIGTERM, or until the last of them has been gone for `exitAfter`. */
export async function runSidecar(options: ServeOptions): Promise<void> {
  const folder = resolve(options.dir);
  await claimFolder(folder);
  const log = createLogger("sidecar", options.logLevel);
  const [token, proof] = [randomBytes(32).toString("hex"), randomBytes(32).toString("hex")];
  const watchesLastExecutor = options.exitAfter !== undefined;
  const sidecar = new Sidecar({ folder, token, proof, watchesLastExecutor, log });
  const stopped = whenToStop(sidecar, options.exitAfter);

  const monitoring = new Monitoring(sidecar);
  sidecar.on("task", (report) => monitoring.count(report));
  const http = await monitoring.listen(options.httpHost, options.httpPort).catch((error: Error) => {
    const message = `Health and metrics cannot be served: ${error.message}. Set --http-port.`;
    throw new SparkNodeError("ERR_SIDECAR", message);
  });
  const server = createServer({ pauseOnConnect: true }, (socket) => {
    sidecar.accept(socket).catch((error: unknown) => {
      log.warn({ err: error }, "relay connection failed");
      socket.destroy();
    });
  });
  await once(server.listen({ host: "127.0.0.1", port: 0, backlog: 1024 }), "listening");
  server.on("error", (error) => log.error({ err: error }, "cannot accept a connection"));
  publishEndpoint(folder, { port: (server.address() as AddressInfo).port, token, proof });
  log.info({ folder, httpPort: (http.address() as AddressInfo).port }, "serving");

  log.info({ reason: await stopped }, "draining");
  await drain(sidecar, options.drainTimeout);
  withdrawEndpoint(folder);
  server.close();
  http.close().closeAllConnections();
  await sidecar.close();
  log.info("stopped");
}

async function claimFolder(folder: string): Promise<void> {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    const problem = `The sidecar cannot write to ${folder}: ${(error as Error).message}.`;
    throw new SparkNodeError("ERR_SIDECAR", `${problem} Give --dir a folder that its user owns.`);
  }
  if ((await checkSidecar(folder)).ok) {
    const message = `Another sidecar is serving ${folder}. Stop it, or give --dir another folder.`;
    throw new SparkNodeError("ERR_SIDECAR", message);
  }
  // A sidecar that was killed leaves its copies of executors' files.
  for (const name of readdirSync(folder).filter((name) => LEFT_BEHIND.test(name))) {
    rmSync(join(folder, name), { recursive: true, force: true });
  }
}

/** Process 1 gets no default action for a signal, so both are handled. */
function whenToStop(sidecar: Sidecar, exitAfter: number | undefined): Promise<string> {
  return new Promise((resolve) => {
    for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, () => resolve(signal));
    if (exitAfter === undefined) return;
    let timer: NodeJS.Timeout | undefined;
    sidecar.on("attach", () => clearTimeout(timer));
    sidecar.on("detach", () => {
      if (sidecar.executorCount > 0) return;
      timer = setTimeout(() => resolve("the last executor has gone"), exitAfter * 1000).unref();
    });
  });
}

async function drain(sidecar: Sidecar, seconds: number): Promise<void> {
  const deadline = Date.now() + seconds * 1000;
  sidecar.isDraining = true;
  while (sidecar.executorCount > 0) {
    sidecar.dismiss(Date.now() < deadline ? "idle" : "all");
    await sleep(DRAIN_CHECK_MILLISECONDS);
  }
}
