import { EventEmitter } from "node:events";
import type { Socket } from "node:net";
import { errorText } from "../../errors.js";
import { protocolError, withinLimit } from "../../protocol/limits.js";
import type { TaskReport } from "../../worker/daemon-messages.js";
import type { Logger } from "../../worker/logger.js";
import { Gate } from "../gate.js";
import { Reaper } from "../reaper.js";
import { serveExecutor } from "../serve-executor.js";
import { resumeReading } from "../stop-reading.js";
import type { WorkerPool } from "../worker-pool.js";
import type { WorkerProcess } from "../worker-process.js";
import type { Endpoint } from "./endpoint.js";
import { readField, writeFields } from "./fields.js";
import { RelayedExecutor } from "./relayed-executor.js";

export interface SidecarOptions extends Omit<Endpoint, "port"> {
  readonly folder: string;
  /** Stay with the last executor even while it is idle, so that its end can be seen. */
  readonly watchesLastExecutor: boolean;
  readonly log: Logger;
}

interface Attached {
  readonly executor: RelayedExecutor;
  pool?: WorkerPool;
}

/** Is the daemon of every executor whose relay connects. */
export class Sidecar extends EventEmitter<{ task: [TaskReport]; attach: []; detach: [] }> {
  /** A draining sidecar takes no new executor. */
  isDraining = false;

  readonly #attached = new Map<string, Attached>();
  readonly #reaper = new Reaper();
  readonly #gate: Gate;

  constructor(private readonly options: SidecarOptions) {
    super();
    this.#gate = new Gate(options.token);
  }

  get executorCount(): number {
    return this.#attached.size;
  }

  get workers(): WorkerProcess[] {
    return [...this.#attached.values()].flatMap(({ pool }) => pool?.workers ?? []);
  }

  /** A relay opens one connection for control, one for its stdin, and one for each stand-in. */
  async accept(socket: Socket): Promise<void> {
    socket.setNoDelay(true).on("error", () => socket.destroy());
    if (!(await this.#gate.check(socket))) return;
    writeFields(socket, this.options.proof);
    resumeReading(socket);
    const [role, id, request, pid] = (await readField(socket))?.split(" ") ?? [];
    const executor = this.#attached.get(id)?.executor;
    if (role === "executor" && !this.isDraining) await this.#serve(socket, Number(id));
    else if (role === "stdin" && executor) executor.onStdin(socket);
    else if (role === "stand-in" && executor) executor.onStandIn(request, pid, socket);
    else socket.destroy();
  }

  /** Lets go of the executors that have no task under way, or of all of them. */
  dismiss(which: "idle" | "all"): void {
    for (const { executor, pool } of this.#attached.values()) {
      if (which === "all" || !pool?.workers.some((worker) => worker.isBusy)) executor.hangUp();
    }
  }

  close(): Promise<void> {
    return this.#reaper.close();
  }

  async #serve(control: Socket, pid: number): Promise<void> {
    const { folder, watchesLastExecutor, log } = this.options;
    const env = await readEnvironment(control);
    const mayLeave = (): boolean => !watchesLastExecutor || this.#attached.size > 1;
    const executor = new RelayedExecutor(control, env, pid, folder, mayLeave);
    const attached: Attached = { executor };
    this.#attached.set(executor.id, attached);
    this.emit("attach");
    log.info({ executor: executor.id }, "executor attached");
    try {
      await serveExecutor(executor, this.#reaper, (pool) => {
        attached.pool = pool.on("task", (report) => this.emit("task", report));
      });
      executor.dismiss(0);
    } catch (error) {
      log.warn({ executor: executor.id }, errorText(error));
      executor.stderr.write(`${errorText(error)}\n`);
      executor.dismiss(1);
    } finally {
      this.#attached.delete(executor.id);
      this.emit("detach");
      log.info({ executor: executor.id }, "executor detached");
      executor.removeFiles();
    }
  }
}

/** NAME=value fields, up to an empty one. */
async function readEnvironment(control: Socket): Promise<NodeJS.ProcessEnv> {
  const variables: [string, string][] = [];
  for (let field; (field = await readField(control)) !== "";) {
    if (field === undefined) throw protocolError("the relay ended before its environment did");
    const at = field.indexOf("=");
    withinLimit(variables.push([field.slice(0, at), field.slice(at + 1)]), "entries in a list");
  }
  return Object.fromEntries(variables);
}
