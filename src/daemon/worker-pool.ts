import { EventEmitter } from "node:events";
import type { TaskReport } from "../worker/daemon-messages.js";
import type { Logger } from "../worker/logger.js";
import type { Executor } from "./executor.js";
import type { Reaper } from "./reaper.js";
import { WorkerProcess, type WorkerOptions } from "./worker-process.js";

export interface Spare {
  readonly worker: WorkerProcess;
  /** The pid by which Spark knows it, which is negative if it could not be started. */
  readonly knownAs: Promise<number>;
}

/**
 * The workers of one executor's daemon. One spare is kept warm: its pid is what a new connection
 * is told, and it becomes that connection's worker only if the connection proves its secret.
 */
export class WorkerPool extends EventEmitter<{ task: [TaskReport] }> {
  readonly #workers = new Map<WorkerProcess, { knownAs?: number }>();
  #spare: Spare | undefined;

  constructor(
    private readonly executor: Executor,
    private readonly options: WorkerOptions,
    private readonly reaper: Reaper,
    readonly log: Logger,
  ) {
    super();
  }

  get workers(): WorkerProcess[] {
    return [...this.#workers.keys()];
  }

  spare(): Spare {
    if (!this.#spare?.worker.isAlive) this.#spare = this.#start();
    return this.#spare;
  }

  /** False if it is no longer the spare: it has died, or another connection has it. */
  claim(spare: Spare): boolean {
    if (spare !== this.#spare || !spare.worker.isAlive) return false;
    this.#spare = undefined;
    return true;
  }

  /** Only ever one of our own workers: a pid from Spark may be stale, and since reused. */
  kill(pid: number): void {
    for (const [worker, { knownAs }] of this.#workers) if (knownAs === pid) worker.kill();
  }

  async close(): Promise<void> {
    const exits = this.workers.map((worker) => {
      worker.kill();
      return new Promise((resolve) => worker.once("exit", resolve));
    });
    await Promise.all(exits);
  }

  #record(bytes: Buffer): void {
    try {
      this.executor.stdout.write(bytes);
    } catch {
      // The executor has stopped reading, and the text is in its stderr too.
    }
  }

  #start(): Spare {
    const worker = new WorkerProcess(this.options);
    const { pid } = worker;
    const entry: { knownAs?: number } = {};
    this.#workers.set(worker, entry);
    if (pid !== undefined) this.reaper.add(pid);
    this.log.debug({ worker: pid }, "worker started");
    worker.on("task", (report) => this.emit("task", report));
    // Until Spark has connected, it is still reading the daemon's stdout for the port.
    worker.on("log", (bytes) => worker.hasConnection && this.#record(bytes));
    worker.once("exit", (error) => {
      this.#workers.delete(worker);
      if (pid !== undefined) this.reaper.delete(pid);
      if (!error) return;
      this.log.warn({ worker: pid, code: error.code }, error.message);
      this.emit("task", { outcome: "failed", rowsIn: 0, rowsOut: 0 });
    });
    return { worker, knownAs: this.executor.adopt(worker).then((id) => (entry.knownAs = id)) };
  }
}
