import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { Counter, Gauge, Registry } from "prom-client";
import type { TaskReport } from "../../worker/daemon-messages.js";
import { residentBytes } from "../process-probes.js";
import type { WorkerProcess } from "../worker-process.js";

export interface Monitored {
  readonly isDraining: boolean;
  readonly executorCount: number;
  readonly workers: readonly WorkerProcess[];
}

/** The sidecar's `/healthz` and `/metrics`. They show counts only, and need no secret. */
export class Monitoring {
  readonly #registry = new Registry();
  readonly #tasks = this.#counter("tasks_total", "Tasks that have ended.", "outcome");
  readonly #failures = this.#counter("failures_total", "Tasks that failed or lost their worker.");
  readonly #rows = this.#counter(
    "rows_total",
    "Rows that ended tasks read and wrote.",
    "direction",
  );
  readonly #executors = this.#gauge("executors", "Executor daemons being served.");
  readonly #workers = this.#gauge("workers", "Worker processes, spares included.", "state");
  readonly #memory = this.#gauge("resident_memory_bytes", "Resident memory.", "process");

  constructor(private readonly sidecar: Monitored) {}

  count({ outcome, rowsIn, rowsOut }: TaskReport): void {
    this.#tasks.inc({ outcome });
    if (outcome === "failed") this.#failures.inc();
    this.#rows.inc({ direction: "in" }, rowsIn);
    this.#rows.inc({ direction: "out" }, rowsOut);
  }

  async listen(host: string, port: number): Promise<Server> {
    const server = createServer((request, response) => {
      const reply = (status: number, body: string, type = "text/plain"): void => {
        response.writeHead(status, { "content-type": type }).end(body);
      };
      const path = request.url?.split("?")[0];
      if (path === "/metrics") {
        this.#metrics().then(
          (text) => reply(200, text, this.#registry.contentType),
          () => reply(500, "The metrics could not be read.\n"),
        );
      } else if (path !== "/healthz") reply(404, "Try /healthz or /metrics.\n");
      else if (this.sidecar.isDraining) reply(503, "draining\n");
      else reply(200, "ok\n");
    });
    server.maxConnections = 64;
    server.setTimeout(10_000);
    await once(server.listen({ host, port }), "listening");
    return server;
  }

  #metrics(): Promise<string> {
    const { workers, executorCount } = this.sidecar;
    const busy = workers.filter((worker) => worker.isBusy).length;
    const workerBytes = workers.reduce((sum, { pid }) => sum + (pid ? residentBytes(pid) : 0), 0);
    this.#executors.set(executorCount);
    this.#workers.set({ state: "busy" }, busy);
    this.#workers.set({ state: "idle" }, workers.length - busy);
    this.#memory.set({ process: "sidecar" }, process.memoryUsage.rss());
    this.#memory.set({ process: "workers" }, workerBytes);
    return this.#registry.metrics();
  }

  #counter(name: string, help: string, ...labelNames: string[]): Counter {
    return new Counter({
      name: `spark_node_${name}`,
      help,
      labelNames,
      registers: [this.#registry],
    });
  }

  #gauge(name: string, help: string, ...labelNames: string[]): Gauge {
    return new Gauge({ name: `spark_node_${name}`, help, labelNames, registers: [this.#registry] });
  }
}
