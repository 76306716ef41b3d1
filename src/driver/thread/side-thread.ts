import { once } from "node:events";
import { createRequire } from "node:module";
import { extname } from "node:path";
import { fileURLToPath } from "node:url";
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { SparkNodeError } from "../../errors.js";
import type { Operations, Outcome, Request, ThreadData } from "./main.js";

type Result<Name extends keyof Operations> = Awaited<ReturnType<Operations[Name]>>;

/**
 * A thread whose event loop is always free. It lets the job's thread block on the JVM, and it
 * reads everything that the JVM might wait on meanwhile (logs, results, accumulator updates), so
 * that the two can never wait for each other.
 */
export class SideThread {
  readonly #answered = new Int32Array(new SharedArrayBuffer(4));
  readonly #syncReplies = new MessageChannel();
  readonly #worker = startWorker({ answered: this.#answered, syncPort: this.#syncReplies.port2 });

  /** Keeps the process alive until the operation ends; an idle side thread does not. */
  async call<Name extends keyof Operations>(
    name: Name,
    ...args: Parameters<Operations[Name]>
  ): Promise<Result<Name>> {
    const { port1, port2: replyPort } = new MessageChannel();
    this.#worker.postMessage({ name, args, replyPort } satisfies Request, [replyPort]);
    const [outcome] = (await Promise.race([once(port1, "message"), once(port1, "close")])) as [
      Outcome,
    ];
    port1.close();
    return unwrap(outcome) as Result<Name>;
  }

  callSync<Name extends keyof Operations>(
    name: Name,
    ...args: Parameters<Operations[Name]>
  ): Result<Name> {
    this.#worker.postMessage({ name, args } satisfies Request);
    // A wake-up can be the late half of the previous answer, so the flag decides.
    while (Atomics.load(this.#answered, 0) === 0) Atomics.wait(this.#answered, 0, 0);
    const outcome = receiveMessageOnPort(this.#syncReplies.port1)?.message as Outcome | undefined;
    // No outcome means that the thread has ended. The flag then stays up, and no call waits.
    if (outcome) Atomics.store(this.#answered, 0, 0);
    return unwrap(outcome) as Result<Name>;
  }

  async end(): Promise<void> {
    await this.#worker.terminate();
    Atomics.store(this.#answered, 0, 1);
  }
}

function startWorker(workerData: ThreadData): Worker {
  const extension = extname(fileURLToPath(import.meta.url));
  const entry = fileURLToPath(new URL(`main${extension}`, import.meta.url));
  // Run from source, the thread needs a TypeScript loader, and inherits none.
  const loader = extension === ".ts" ? [createRequire(import.meta.url).resolve("tsx/cjs")] : [];
  const script = [...loader, entry].map((file) => `require(${JSON.stringify(file)});`).join("");
  const options = { workerData, transferList: [workerData.syncPort], execArgv: [], env: {} };
  const worker = loader.length
    ? new Worker(script, { ...options, eval: true })
    : new Worker(entry, options);
  worker.unref();
  return worker;
}

function unwrap(outcome: Outcome | undefined): unknown {
  if (outcome && "value" in outcome) return outcome.value;
  throw new SparkNodeError(
    outcome?.code ?? "ERR_SESSION_STOPPED",
    outcome?.message ?? "The Spark session ended during a call.",
  );
}
