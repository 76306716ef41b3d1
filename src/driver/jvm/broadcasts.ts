import { randomUUID } from "node:crypto";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { captureValue } from "../../closure/capture-value.js";
import { Broadcast } from "../../functions/broadcast.js";
import type { JavaObject } from "../gateway/gateway.js";
import { servedBy } from "../gateway/served-socket.js";
import { broadcastDestroyed } from "../gateway/spark-error.js";
import type { SideThread } from "../thread/side-thread.js";
import { privateFolder } from "./private-folder.js";
import { sendProject } from "./send-project.js";

interface JvmBroadcast {
  readonly handle: JavaObject;
  /** The broadcasts that its value refers to. */
  readonly innerIds: readonly string[];
  /** Absent for a function's bundle. */
  readonly owner?: Broadcast<unknown>;
}

/** A session's broadcasts: the user's values, and bundles too large to go with each task. */
export class Broadcasts {
  readonly #thread: SideThread;
  readonly #context: JavaObject;
  readonly #live = new Map<string, JvmBroadcast>();
  readonly #bundleIds = new Map<string, string>();
  #folder: string | undefined;

  constructor(thread: SideThread, context: JavaObject) {
    this.#thread = thread;
    this.#context = context;
  }

  async ofValue<T>(value: T): Promise<Broadcast<T>> {
    const { gateway } = this.#context;
    const captured = captureValue(value, "broadcast", "broadcast");
    const { bundle, broadcastIds } = captured;
    sendProject(this.#context, captured);
    const { file, content } = this.#store(bundle);
    const handle = await gateway.callAsync(this.#context, "broadcast", content);
    const id = idOf(handle);
    const owner = new Broadcast(id, {
      read: () => value,
      unpersist: async () => void (await gateway.callAsync(handle, "unpersist", true)),
      destroy: async () => {
        this.#live.delete(id);
        if (gateway.isOpen) await gateway.callAsync(handle, "destroy");
        rmSync(file, { force: true });
      },
    });
    this.#live.set(id, { handle, innerIds: broadcastIds, owner });
    return owner;
  }

  /** The id of the broadcast that holds a bundle. Equal bundles share one. */
  ofBundle(bundle: Uint8Array, hash: string): string {
    let id = this.#bundleIds.get(hash);
    if (id === undefined) {
      const handle = this.#context.call("broadcast", this.#store(bundle).content);
      id = idOf(handle);
      this.#live.set(id, { handle, innerIds: [] });
      this.#bundleIds.set(hash, id);
    }
    return id;
  }

  /** The JVM's objects for these broadcasts, and for those that their values refer to. */
  handles(ids: readonly string[]): JavaObject[] {
    const needed = new Set(ids);
    for (const id of needed) for (const inner of this.#find(id).innerIds) needed.add(inner);
    return [...needed].map((id) => this.#find(id).handle);
  }

  /** A later session numbers its broadcasts from 0 again, and must not be taken for this one. */
  async destroyAll(): Promise<void> {
    for (const { owner } of this.#live.values()) await owner?.destroy();
  }

  #find(id: string): JvmBroadcast {
    const found = this.#live.get(id);
    if (found) return found;
    throw broadcastDestroyed(id);
  }

  /** Spark broadcasts a file. Under `spark.io.encryption.enabled`, the JVM has to write it. */
  #store(bytes: Uint8Array): { file: string; content: JavaObject } {
    const { gateway } = this.#context;
    const conf = this.#context.call("getConf");
    this.#folder ??= privateFolder(
      gateway,
      gateway.class("org.apache.spark.util.Utils").call<string>("getLocalDir", conf),
    );
    const file = join(this.#folder, randomUUID());
    const content = gateway.construct("org.apache.spark.api.python.PythonBroadcast", file);
    const isEncrypted = conf.call<boolean>("getBoolean", "spark.io.encryption.enabled", false);
    writeFileSync(file, isEncrypted ? "" : bytes, { mode: 0o600 });
    if (isEncrypted) {
      const [served] = servedBy(content.call("setupEncryptionServer"));
      this.#thread.callSync("upload", served, bytes);
      content.call("waitTillDataReceived");
    }
    return { file, content };
  }
}

function idOf(broadcast: JavaObject): string {
  return String(broadcast.call<bigint>("id"));
}
