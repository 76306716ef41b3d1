import type { Socket } from "node:net";
import { SparkNodeError } from "../../errors.js";
import { ByteQueue } from "../../protocol/byte-queue.js";
import type { Parser } from "../../protocol/wire-reader.js";

/** How far to read beyond what the parser has asked for. */
const READ_AHEAD_BYTES = 512 * 1024;

/** Where a task's bytes come from: a socket, or a recording. */
export interface ByteSource {
  /** With `isAhead`, nobody waits for the result yet. */
  read<T>(parse: (queue: ByteQueue) => Parser<T>, isAhead?: boolean): Promise<T>;
}

export class ConnectionClosed extends SparkNodeError {
  constructor() {
    super("ERR_CONNECTION_CLOSED", "Spark closed the connection before its message was whole.");
  }
}

/**
 * A socket that is read by parsers and written with back-pressure. It keeps the process alive only
 * while someone waits on it, so an idle event loop shows that a function can never finish.
 */
export class Connection implements ByteSource {
  /** Runs before each wait for input, so that results are never held back by it. */
  beforeWaiting: (() => Promise<void> | undefined) | undefined;
  /** Runs when the other side will send no more. */
  onClosed: (() => void) | undefined;
  /** Resolves when the other side will send no more. */
  readonly closed: Promise<void>;

  /** How long someone has waited on the socket, in all. */
  waitedMilliseconds = 0;

  readonly #socket: Socket;
  readonly #queue = new ByteQueue();
  #isClosed = false;
  #wanted = 0;
  #wake: (() => void) | undefined;
  #waits = 0;
  #waitingSince = 0;

  constructor(socket: Socket) {
    this.#socket = socket;
    socket.setNoDelay(true).unref();
    // Spark may stop sending and go on reading.
    socket.allowHalfOpen = true;
    socket.on("data", (chunk: Buffer) => {
      this.#queue.push(chunk);
      if (this.#queue.length >= this.#wanted) this.#wake?.();
      if (this.#queue.length >= this.#wanted + READ_AHEAD_BYTES) socket.pause();
    });
    this.closed = new Promise((resolve) => {
      const onClosed = (): void => {
        this.#isClosed = true;
        this.#wake?.();
        this.onClosed?.();
        resolve();
      };
      socket.on("end", onClosed).on("error", onClosed).on("close", onClosed);
    });
  }

  async read<T>(parse: (queue: ByteQueue) => Parser<T>, isAhead = false): Promise<T> {
    const parser = parse(this.#queue);
    for (let step = parser.next(); ; step = parser.next()) {
      if (step.done) return step.value;
      if (!(await this.waitFor(step.value, isAhead))) throw new ConnectionClosed();
    }
  }

  /** Whether `count` bytes have arrived; false if the connection closed first. */
  async waitFor(count: number, isAhead = false): Promise<boolean> {
    await this.beforeWaiting?.();
    if (this.#queue.length < count && !this.#isClosed) {
      this.#wanted = count;
      this.#socket.resume();
      const woken = new Promise<void>((resolve) => (this.#wake = resolve));
      await (isAhead ? woken : this.#holdOpen(woken));
      this.#wanted = 0;
      this.#wake = undefined;
    }
    return this.#queue.length >= count;
  }

  /** Resolves once the kernel has every byte. */
  write(chunks: readonly Uint8Array[]): Promise<void> {
    const socket = this.#socket;
    const written = new Promise<void>((resolve, reject) => {
      const done = (error?: Error | null): void =>
        error ? reject(new ConnectionClosed()) : resolve();
      socket.cork();
      chunks.forEach((chunk, i) => socket.write(chunk, i === chunks.length - 1 ? done : undefined));
      socket.uncork();
    });
    return this.#holdOpen(written);
  }

  destroy(): void {
    this.#socket.destroy();
  }

  async #holdOpen(waiting: Promise<void>): Promise<void> {
    if (this.#waits++ === 0) {
      this.#socket.ref();
      this.#waitingSince = performance.now();
    }
    try {
      await waiting;
    } finally {
      if (--this.#waits === 0) {
        this.#socket.unref();
        this.waitedMilliseconds += performance.now() - this.#waitingSince;
      }
    }
  }
}
