import type { Socket } from "node:net";
import { ByteQueue } from "../../protocol/byte-queue.js";
import type { Parser } from "../../protocol/wire-reader.js";
import { jvmEnded } from "./connection.js";

/** Runs parsers over a socket. It reads, and keeps the process alive, only while one needs bytes. */
export class SocketReader {
  readonly #queue = new ByteQueue();
  readonly #chunks: AsyncIterator<Buffer, undefined>;

  constructor(readonly socket: Socket) {
    this.#chunks = socket[Symbol.asyncIterator]();
    // The next read reports it.
    socket.on("error", () => undefined);
  }

  async read<T>(parse: (queue: ByteQueue) => Parser<T>): Promise<T> {
    const parser = parse(this.#queue);
    for (let step = parser.next(); ; step = parser.next()) {
      if (step.done) return step.value;
      if (!(await this.#fill())) throw jvmEnded();
    }
  }

  /** Everything up to the end of the stream. */
  async readRest(): Promise<Buffer> {
    while (await this.#fill());
    return this.#queue.take(this.#queue.length);
  }

  async #fill(): Promise<boolean> {
    this.socket.ref();
    const chunk = await this.#chunks.next().catch(() => undefined);
    this.socket.unref();
    if (chunk?.value) this.#queue.push(chunk.value);
    return chunk?.value !== undefined;
  }
}
