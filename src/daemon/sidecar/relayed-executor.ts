import { mkdtempSync, rmSync } from "node:fs";
import type { Socket } from "node:net";
import { basename, join } from "node:path";
import { PassThrough } from "node:stream";
import { finished } from "node:stream/promises";
import { LAUNCHER_FOLDER_VARIABLE } from "../../worker/daemon-messages.js";
import type { Executor } from "../executor.js";
import { WORKER_FILE } from "../worker-file.js";
import type { WorkerProcess } from "../worker-process.js";
import { readField, writeFields } from "./fields.js";
import { FileCopies } from "./file-copies.js";

export const EXECUTOR_FOLDER_PREFIX = "executor-";

const STAND_IN_MILLISECONDS = 30_000;
/** These describe the executor's container, and would mislead a process in ours. */
const CONTAINER_VARIABLES = /^(PATH|HOME|PWD|TMPDIR|HOSTNAME|LD_.*|NODE_.*)$/;

/** An executor in another container, reached through its relay: bin/spark-node-relay. */
export class RelayedExecutor implements Executor {
  readonly id: string;
  readonly stdin = new PassThrough();
  readonly gone: Promise<void>;
  readonly workplace: Executor["workplace"];
  readonly socketFolder: string;

  readonly #control: Socket;
  readonly #copies: FileCopies;
  /** What the relay has been asked for and has not yet answered, by request number. */
  readonly #requests = new Map<string, (answer: string, socket?: Socket) => void>();
  #requestCount = 0;

  constructor(
    control: Socket,
    readonly env: NodeJS.ProcessEnv,
    readonly pid: number,
    sharedFolder: string,
    readonly mayLeave: () => boolean,
  ) {
    const folder = mkdtempSync(join(sharedFolder, EXECUTOR_FOLDER_PREFIX));
    const inherited = Object.entries(env).filter(([name]) => !CONTAINER_VARIABLES.test(name));
    this.id = basename(folder);
    this.#control = control;
    this.workplace = {
      program: WORKER_FILE,
      env: { ...process.env, ...Object.fromEntries(inherited) },
      cwd: folder,
      scratchFolder: folder,
      asksForFiles: true,
    };
    this.workplace.env[LAUNCHER_FOLDER_VARIABLE] ??= "/";
    this.socketFolder = folder;
    this.#copies = new FileCopies(folder, (path, name) => this.#copy(path, name));
    this.gone = finished(control).catch(() => undefined);
    writeFields(control, "attached", this.id);
    this.#readAnswers().catch(() => control.destroy());
  }

  /** The relay prints octal escapes, since a shell cannot hold a NUL. */
  readonly stdout = {
    write: (bytes: Buffer): void => {
      const escaped = Array.from(bytes, (byte) => `\\0${byte.toString(8).padStart(3, "0")}`);
      writeFields(this.#control, "stdout", escaped.join(""));
    },
  };

  readonly stderr = {
    write: (text: string): void => writeFields(this.#control, "stderr", text.replaceAll("\0", "")),
  };

  /**
   * Spark probes and kills a worker by pid, so each needs a process on the executor's side. That
   * stand-in prints the worker's output there, and each of the two ends when the other does.
   */
  adopt(worker: WorkerProcess): Promise<number> {
    this.#copies.serve(worker);
    const timer = setTimeout(() => worker.kill(), STAND_IN_MILLISECONDS);
    return new Promise<number>((resolve) => {
      worker.once("exit", () => resolve(-1));
      this.#ask("stand-in", [], (pid, socket) => {
        socket?.once("close", () => worker.kill()).resume();
        if (socket) worker.output.pipe(socket);
        resolve(Number(pid));
      });
    }).finally(() => clearTimeout(timer));
  }

  /** A stand-in answers on a connection of its own. */
  onStandIn(request: string, pid: string, socket: Socket): void {
    if (!this.#answer(request, pid, socket)) socket.destroy();
  }

  /** The relay copies its stdin to a connection of its own, whose end means the executor's. */
  onStdin(socket: Socket): void {
    socket.once("close", () => this.#control.destroy()).pipe(this.stdin);
    void this.gone.then(() => socket.destroy());
  }

  /** Tells the relay to exit with this status. */
  dismiss(status: number): void {
    writeFields(this.#control, "exit", status);
    this.hangUp();
  }

  hangUp(): void {
    this.#control.destroySoon();
  }

  removeFiles(): void {
    rmSync(this.socketFolder, { recursive: true, force: true });
  }

  #copy(path: string, name: string): Promise<boolean> {
    return new Promise((resolve) => {
      this.#ask("copy", [path, join(this.id, name)], (status) => resolve(status === "0"));
    });
  }

  #ask(verb: string, args: string[], onAnswer: (answer: string, socket?: Socket) => void): void {
    const request = String(this.#requestCount++);
    this.#requests.set(request, onAnswer);
    writeFields(this.#control, verb, request, ...args);
  }

  #answer(request: string, answer: string, socket?: Socket): boolean {
    this.#requests.get(request)?.(answer, socket);
    return this.#requests.delete(request);
  }

  async #readAnswers(): Promise<void> {
    for (let field; (field = await readField(this.#control)) !== undefined;) {
      const [request, answer] = field.split(" ");
      this.#answer(request, answer);
    }
  }
}
