import { SparkNodeError } from "../errors.js";
import { markReference } from "./reference.js";

/** What stands behind a broadcast: the JVM's object on the driver, a file on a worker. */
export interface BroadcastBackend<T> {
  read(): T;
  unpersist(): Promise<void>;
  destroy(): Promise<void>;
}

/** A read-only value that each executor fetches once. Made by `spark.broadcast(value)`. */
export class Broadcast<T> {
  readonly #id: string;
  #backend: BroadcastBackend<T> | undefined;

  /** `id` is Spark's broadcast id, in decimal. */
  constructor(id: string, backend: BroadcastBackend<T>) {
    this.#id = id;
    this.#backend = backend;
    markReference(this, () => ({ kind: "broadcast", id, destroyed: !this.#backend }));
  }

  get value(): T {
    return this.#live().read();
  }

  /** Drops the executors' copies. They fetch it again if it is used again. */
  async unpersist(): Promise<void> {
    await this.#live().unpersist();
  }

  /** Drops every copy for good. */
  async destroy(): Promise<void> {
    const backend = this.#live();
    this.#backend = undefined;
    await backend.destroy();
  }

  #live(): BroadcastBackend<T> {
    if (this.#backend) return this.#backend;
    throw new SparkNodeError(
      "ERR_BROADCAST_DESTROYED",
      `Broadcast ${this.#id} was destroyed. Broadcast the value again, or call destroy() only ` +
        "after its last use.",
    );
  }
}
