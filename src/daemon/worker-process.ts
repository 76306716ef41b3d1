import { spawn, type ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import { closeSync, openSync, unlinkSync } from "node:fs";
import type { Socket } from "node:net";
import { join } from "node:path";
import { PassThrough, type Duplex } from "node:stream";
import type { SparkNodeError } from "../errors.js";
import {
  FILES_FD,
  LOG_SESSION_VARIABLE,
  WORKER_ARGUMENT,
  type TaskReport,
} from "../worker/daemon-messages.js";
import { ROW_TO_COME, StatusFile, WireState } from "../worker/status-file.js";
import type { MemoryCap } from "../worker/worker-settings.js";
import { diedInTask, explainDeath, lastWords } from "./explain-death.js";
import { farewell } from "./farewell.js";
import { hasPeerClosed, residentBytes } from "./process-probes.js";
import { recordLines } from "./worker-logs.js";

const MEMORY_CHECK_MILLISECONDS = 50;
const PEER_CHECK_MILLISECONDS = 1000;
/** A function's own child may hold the worker's output open, even from another process group. */
const OUTPUT_GRACE_MILLISECONDS = 200;
const OUTPUT_KEPT = 16 * 1024;

export interface WorkerOptions {
  /** The worker file, and Node's flags for it. */
  readonly program: string;
  readonly nodeFlags: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly cwd?: string;
  readonly memoryCap: MemoryCap | undefined;
  /** A folder that the daemon can write to. */
  readonly scratchFolder: string;
  /** Whether the worker gets a channel on which to ask for the executor's files. */
  readonly asksForFiles: boolean;
}

interface WorkerEvents {
  task: [TaskReport];
  /** Bytes for the daemon's stdout, from which Spark gathers workers' logs. */
  log: [Buffer];
  /** With the reason, if it died in a task and Spark did not ask for that. */
  exit: [SparkNodeError | undefined];
}

/** One worker, in a process group of its own, and the connection that it serves. */
export class WorkerProcess extends EventEmitter<WorkerEvents> {
  /** What the worker prints, on stdout and stderr alike. */
  readonly output = new PassThrough().on("error", () => undefined);

  readonly #child: ChildProcess;
  readonly #cap: MemoryCap | undefined;
  readonly #statusFd: number;
  readonly #status: StatusFile;
  readonly #timers: NodeJS.Timeout[] = [];
  #socket: Socket | undefined;
  #lastOutput = "";
  #overCapBytes: number | undefined;
  #isDismissed = false;
  #hasExited = false;
  #isClosed = false;

  constructor({
    program,
    nodeFlags,
    env,
    cwd,
    memoryCap,
    scratchFolder,
    asksForFiles,
  }: WorkerOptions) {
    super();
    this.#cap = memoryCap;
    const statusPath = join(scratchFolder, `spark-node-status-${randomUUID()}`);
    this.#statusFd = openSync(statusPath, "wx+", 0o600);
    unlinkSync(statusPath);
    this.#status = new StatusFile(this.#statusFd);

    const child = spawn(process.execPath, [...nodeFlags, program, WORKER_ARGUMENT], {
      stdio: ["ignore", "pipe", "pipe", "ipc", this.#statusFd, asksForFiles ? "pipe" : "ignore"],
      detached: true,
      env,
      cwd,
    });
    this.#child = child;
    for (const stream of ["stdout", "stderr"] as const) {
      const source = {
        stream,
        pid: child.pid,
        functionName: () => (this.#isClosed ? "" : this.#status.read().functionName),
      };
      const lines =
        env[LOG_SESSION_VARIABLE] === undefined
          ? child[stream]
          : child[stream]?.pipe(recordLines(source, (it) => this.emit("log", it)));
      lines?.pipe(this.output, { end: false });
    }
    child.stderr?.on("data", (chunk: Buffer) => {
      this.#lastOutput = (this.#lastOutput + chunk.toString("latin1")).slice(-OUTPUT_KEPT);
    });
    child.on("message", (report: TaskReport) => this.emit("task", report));
    child.on("error", (error) => (this.#lastOutput += error.message));
    child.on("exit", () => {
      this.#killGroup();
      this.#hasExited = true;
      const closeOutput = (): unknown => child.stdio.map((stream) => stream?.destroy());
      this.#timers.push(setTimeout(closeOutput, OUTPUT_GRACE_MILLISECONDS));
    });
    child.on("close", (code, signal) => this.#onClose(code, signal));
  }

  /** Undefined if the process could not be started. */
  get pid(): number | undefined {
    return this.#child.pid;
  }

  get fileChannel(): Duplex | undefined {
    return (this.#child.stdio as unknown[])[FILES_FD] as Duplex | undefined;
  }

  get isAlive(): boolean {
    return this.pid !== undefined && !this.#hasExited && !this.#isDismissed;
  }

  get hasConnection(): boolean {
    return this.#socket !== undefined;
  }

  /** Whether it has a task under way. */
  get isBusy(): boolean {
    return this.isAlive && this.#status.read().wire !== WireState.Idle;
  }

  /** Hands over an authenticated connection. The daemon keeps a copy, to explain a crash on. */
  serve(socket: Socket): void {
    this.#socket = socket;
    socket.once("close", () => this.kill());
    this.#child.send("connection", socket, { keepOpen: true }, () => undefined);
    this.#watchPeer(socket);
    if (this.#cap) this.#watchMemory(this.#cap);
  }

  /** Ends the worker at once, with no explanation to Spark. */
  kill(): void {
    this.#isDismissed = true;
    this.#killGroup();
  }

  #killGroup(): void {
    try {
      if (this.pid !== undefined && !this.#hasExited) process.kill(-this.pid, "SIGKILL");
    } catch {
      // The group is already empty.
    }
  }

  /** Spark 4 drops a cancelled task's connection and sends no kill, though its function runs on. */
  #watchPeer(socket: Socket): void {
    let lastSerial = -1;
    const check = (): void => {
      const { wire, serial } = this.#status.read();
      const isStalled = wire !== WireState.Idle && serial === lastSerial;
      lastSerial = serial;
      if (!isStalled || socket.destroyed) return;
      if (hasPeerClosed(socket)) return this.kill();
      // An empty write sends nothing, and fails on a closed Unix socket or a reset connection.
      socket.write(Buffer.alloc(0));
    };
    this.#timers.push(setInterval(check, PEER_CHECK_MILLISECONDS));
  }

  #watchMemory(cap: MemoryCap): void {
    // A worker that is about to say which row it is at gets a moment for that.
    let checksLeft = 4;
    const check = (): void => {
      const bytes = this.pid === undefined ? 0 : residentBytes(this.pid);
      if (bytes <= cap.bytes) return;
      this.#overCapBytes = bytes;
      if (this.#status.read().row !== ROW_TO_COME || checksLeft-- === 0) this.#killGroup();
    };
    this.#timers.push(setInterval(check, MEMORY_CHECK_MILLISECONDS));
  }

  #onClose(code: number | null, signal: NodeJS.Signals | null): void {
    this.#hasExited = true;
    this.#timers.forEach(clearTimeout);
    const status = this.#status.read();
    closeSync(this.#statusFd);
    this.#isClosed = true;
    this.output.end();

    const socket = this.#socket;
    const death = { code, signal, lastOutput: this.#lastOutput, residentBytes: this.#overCapBytes };
    const isCrash = socket && !this.#isDismissed && diedInTask(status, code);
    const error = isCrash ? explainDeath(death, status, this.#cap) : undefined;
    if (socket) farewell(socket, error && lastWords(error, status.wire));
    this.emit("exit", error);
  }
}
