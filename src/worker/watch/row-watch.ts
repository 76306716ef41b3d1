import { describeCall } from "../failure.js";
import { ROW_TO_COME, type StatusFile } from "../status-file.js";
import { continuation, inRowLoop } from "../tries/current-try.js";
import type { Stretch } from "../tries/stretch.js";
import type { TaskTries } from "../tries/task-tries.js";
import { stopOverdue } from "./stop-overdue.js";

/** `run` and `replay` have no daemon, and so no status file. */
export type Status = Pick<StatusFile, "set">;

const LOOK_EVERY_MS = 25;
const HATCH = "spark-node.look";

/** The inspector interrupts the main thread wherever it is, even inside a regular expression. */
const THREAD = `
  const { Session } = require("node:inspector");
  const { parentPort, workerData: isActive } = require("node:worker_threads");
  const expression = 'globalThis[Symbol.for("${HATCH}")]()';
  const look = () => {
    Atomics.wait(isActive, 0, 0);
    const session = new Session();
    session.connectToMainThread();
    session.post("Runtime.evaluate", { expression }, () => {
      session.disconnect();
      timer.refresh();
    });
  };
  const timer = setTimeout(look, ${LOOK_EVERY_MS});
  setInterval(() => {}, 2 ** 30);
  parentPort.postMessage("ready");`;

/**
 * Keeps the current row in the status file, for the daemon to name if the worker is killed. It takes
 * a thread, so it is on only in a task that has a memory cap, an idle limit or an async timeout.
 */
class RowWatch {
  isOn = false;
  /** The rows that the row loop is going through. */
  inLoop: Stretch | undefined;
  readonly #isActive = new Int32Array(new SharedArrayBuffer(4));
  #started: Promise<void> | undefined;
  #task: { status: Status; tries: TaskTries; partition: number } | undefined;

  /** Resolves once the thread is looking. */
  async start(status: Status, tries: TaskTries, partition: number): Promise<void> {
    if (this.isOn || !process.features.inspector) return;
    this.#task = { status, tries, partition };
    status.set("row", ROW_TO_COME);
    this.#setOn(true);
    await (this.#started ??= this.#startThread());
  }

  stop(): void {
    this.#task?.status.set("row", "");
    this.#task = this.inLoop = undefined;
    this.#setOn(false);
  }

  #setOn(isOn: boolean): void {
    this.isOn = isOn;
    Atomics.store(this.#isActive, 0, Number(isOn));
    Atomics.notify(this.#isActive, 0);
  }

  async #startThread(): Promise<void> {
    Object.defineProperty(globalThis, Symbol.for(HATCH), { value: () => this.#look() });
    const { Worker } = process.getBuiltinModule("node:worker_threads");
    const resourceLimits = {
      maxYoungGenerationSizeMb: 1,
      maxOldGenerationSizeMb: 16,
      codeRangeSizeMb: 8,
    };
    const thread = new Worker(THREAD, {
      eval: true,
      workerData: this.#isActive,
      execArgv: [],
      env: {},
      resourceLimits,
    });
    // A task runs as well without it.
    await new Promise((resolve) => thread.once("message", resolve).on("error", resolve));
    thread.unref();
  }

  #look(): void {
    if (!this.#task) return;
    const { status, tries, partition } = this.#task;
    const current = continuation()?.attempt;
    const flying = tries.all.flatMap(({ scheduler }) => scheduler.busiest(current) ?? []);
    const busy = this.inLoop
      ? { stretch: this.inLoop, rows: [inRowLoop.row] }
      : (flying.find((it) => it.hasThread) ?? flying.at(0));
    if (!busy) return void (status.set("row", ROW_TO_COME), stopOverdue(tries));
    const { stretch, rows } = busy;
    const others = rows.length > 1 ? ` and the ${rows.length - 1} after it` : "";
    const where = `row ${stretch.rowsBefore + rows[0] + 1} of partition ${partition}${others}`;
    status.set("row", `${describeCall(stretch.fn, stretch.argumentsAt(rows[0]))}, ${where}`);

    if (!stopOverdue(tries)) {
      status.set("isPastTimeout", true);
      process.kill(process.pid, "SIGKILL");
    }
  }
}

export const rowWatch = new RowWatch();
