import { EventEmitter } from "node:events";
import type { TaskReport } from "../worker/daemon-messages.js";
import type { Logger } from "../worker/logger.js";
import type { Reaper } from "./reaper.js";
import { WorkerProcess, type WorkerOptions } from "./worker-process.js";

interface PoolEvents {
  task: [TaskReport];
  /** A worker has started serving, or has ended. */
  change: [];
}

/**
 * The workers of one executor's daemon. One spare is kept warm: its pid is what a new connection
 * is told, and it becomes that connection's worker only if the connection proves its secret.
 */
export class WorkerPool extends EventEmitter<PoolEvents> {
  readonly #workers = new Set<WorkerProcess>();
  #spare: WorkerProcess | undefined;

  constructor(
    private readonly options: WorkerOptions,
    private readonly reaper: Reaper,
    private readonly log: Logger,
  ) {
    super();
  }

  /** The workers that have a connection. */
  get serving(): WorkerProcess[] {
    return [...this.#workers].filter((worker) => worker !== this.#spare);
  }

  spare(): WorkerProcess {
    if (!this.#spare?.isAlive) this.#spare = this.#start();
    return this.#spare;
  }

  /** False if the worker is no longer the spare: it has died, or another connection has it. */
  claim(worker: WorkerProcess): boolean {
    if (worker !== this.#spare || !worker.isAlive) return false;
    this.#spare = undefined;
    this.emit("change");
    return true;
  }

  /** Only ever one of our own workers: a pid from Spark may be stale, and since reused. */
  kill(pid: number): void {
    this.serving.find((worker) => worker.pid === pid)?.kill();
  }

  async close(): Promise<void> {
    const exits = Array.from(this.#workers, (worker) => {
      worker.kill();
      return new Promise((resolve) => worker.once("exit", resolve));
    });
    await Promise.all(exits);
  }

  #start(): WorkerProcess {
    const worker = new WorkerProcess(this.options);
    const { pid } = worker;
    this.#workers.add(worker);
    if (pid !== undefined) this.reaper.add(pid);
    this.log.debug({ worker: pid }, "worker started");
    worker.on("task", (report) => this.emit("task", report));
    worker.once("exit", (error) => {
      this.#workers.delete(worker);
      if (pid !== undefined) this.reaper.delete(pid);
      if (error) {
        this.log.warn({ worker: pid, code: error.code }, error.message);
        this.emit("task", { outcome: "failed", rowsIn: 0, rowsOut: 0 });
      }
      this.emit("change");
    });
    return worker;
  }
}
