import { mkdirSync, rmSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { createInterface } from "node:readline";
import type { FileRequest } from "../../worker/daemon-messages.js";
import type { WorkerProcess } from "../worker-process.js";

interface Copy {
  readonly path: string;
  readonly isMade: Promise<boolean>;
  readonly users: Set<WorkerProcess>;
}

/** Copies of an executor's files in the shared folder, each kept while a worker that asked lives. */
export class FileCopies {
  readonly #copies = new Map<string, Copy>();
  #count = 0;

  /** `copy` has the relay copy one of the executor's paths to a name inside `folder`. */
  constructor(
    private readonly folder: string,
    private readonly copy: (path: string, name: string) => Promise<boolean>,
  ) {}

  /** Answers the questions of src/worker/sidecar-files.ts. */
  serve(worker: WorkerProcess): void {
    const channel = worker.fileChannel;
    if (!channel) return;
    const answer = async (line: string): Promise<void> => {
      const { path, keep } = JSON.parse(line) as FileRequest;
      const found = keep ? await this.#acquire(path, worker) : this.#release(path, worker);
      channel.write(`${JSON.stringify(found ?? null)}\n`);
    };
    createInterface(channel)
      .on("line", (line) => void answer(line).catch(() => worker.kill()))
      .on("error", () => undefined);
    worker.once("exit", () => [...this.#copies.keys()].map((path) => this.#release(path, worker)));
  }

  async #acquire(source: string, worker: WorkerProcess): Promise<string | undefined> {
    if (source.includes("\0")) return undefined;
    const copy = this.#copies.get(source) ?? this.#start(source);
    copy.users.add(worker);
    return (await copy.isMade) ? copy.path : this.#release(source, worker);
  }

  #start(source: string): Copy {
    // A folder for each, so that the copy keeps the file's name.
    const name = join(String(this.#count++), basename(source).replace(/^\.*$/, "folder"));
    const path = join(this.folder, name);
    mkdirSync(dirname(path), { mode: 0o700 });
    const copy = { path, isMade: this.copy(source, name), users: new Set<WorkerProcess>() };
    this.#copies.set(source, copy);
    return copy;
  }

  #release(source: string, worker: WorkerProcess): undefined {
    const copy = this.#copies.get(source);
    if (!copy?.users.delete(worker) || copy.users.size > 0) return;
    this.#copies.delete(source);
    const remove = (): void => rmSync(dirname(copy.path), { recursive: true, force: true });
    copy.isMade.then(remove).catch(() => undefined);
  }
}
