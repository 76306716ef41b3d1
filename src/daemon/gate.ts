import type { Socket } from "node:net";
import { AUTHENTICATION_MILLISECONDS, readSecret, REFUSED } from "../protocol/authentication.js";
import { ByteQueue } from "../protocol/byte-queue.js";
import { stopReading } from "./stop-reading.js";

const MAX_WAITING_CLIENTS = 256;

/** Holds new connections until they present the secret. They cost a descriptor each, and no more. */
export class Gate {
  readonly #secret: string;
  readonly #deadline: number;
  readonly #waiting = new Set<Socket>();

  constructor(secret: string, deadline = AUTHENTICATION_MILLISECONDS) {
    this.#secret = secret;
    this.#deadline = deadline;
  }

  /** Whether the client presented the secret. If so the socket is left unread; if not, closed. */
  check(socket: Socket): Promise<boolean> {
    // The oldest makes way, so idle clients cannot keep out Spark, which answers at once.
    if (this.#waiting.size >= MAX_WAITING_CLIENTS) this.#evictOldest();
    this.#waiting.add(socket);
    const queue = new ByteQueue();
    const parser = readSecret(queue, this.#secret);
    const timer = setTimeout(() => socket.destroy(), this.#deadline);

    return new Promise<boolean>((resolve) => {
      const onData = (chunk: Buffer): void => {
        queue.push(chunk);
        const verdict = judge(parser);
        if (verdict === undefined) return;
        socket.off("data", onData);
        stopReading(socket);
        // Spark sends nothing more until it is answered.
        if (verdict && queue.length === 0) resolve(true);
        else socket.end(REFUSED, () => socket.destroy());
      };
      socket.on("data", onData).resume();
      socket.once("end", () => socket.destroy()).once("close", () => resolve(false));
    }).finally(() => {
      clearTimeout(timer);
      this.#waiting.delete(socket);
    });
  }

  #evictOldest(): void {
    const [oldest] = this.#waiting;
    this.#waiting.delete(oldest);
    oldest.destroy();
  }
}

/** Undefined until the whole secret has come. */
function judge(parser: ReturnType<typeof readSecret>): boolean | undefined {
  try {
    const step = parser.next();
    return step.done ? step.value : undefined;
  } catch {
    return false;
  }
}
