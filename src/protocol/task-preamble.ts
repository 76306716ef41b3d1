import type { ByteQueue } from "./byte-queue.js";
import { withinLimit } from "./limits.js";
import { Marker } from "./markers.js";
import type { Layout } from "./spark-lines.js";
import { readTaskIdentity, type TaskIdentity } from "./task-identity.js";
import {
  expectInt,
  readBoolean,
  readInt,
  readList,
  readLong,
  readName,
  type Parser,
} from "./wire-reader.js";

/** One of the JVM's local servers. A Unix socket needs no secret. */
export type LocalServer =
  { readonly port: number; readonly secret: string } | { readonly path: string };

/** Spark sends only the difference from what this worker's previous task had. */
export interface BroadcastChanges {
  readonly removed: readonly string[];
  /** With I/O encryption there is no path: the content comes from `decryptionServer`. */
  readonly added: readonly { readonly id: string; readonly path?: string }[];
  readonly decryptionServer?: LocalServer;
}

/**
 * The first half of a task's header. Spark 3.5 sends the second half only when the worker has
 * fetched any encrypted broadcasts, so the two are read apart.
 */
export interface TaskPreamble {
  readonly identity: TaskIdentity;
  readonly filesFolder: string;
  readonly broadcasts: BroadcastChanges;
}

export function* readTaskPreamble(queue: ByteQueue, layout: Layout): Parser<TaskPreamble> {
  if (layout.framedHeader) {
    yield* expectInt(queue, Marker.StartOfHeader, "the start of a task header");
    withinLimit(yield* readInt(queue), "bytes in a task header");
  }
  yield* readInt(queue); // The partition index, which the task context repeats.
  yield* readName(queue); // The driver's Python version.
  const identity = yield* readTaskIdentity(queue, layout);
  const filesFolder = yield* readName(queue);
  yield* readList(queue, readName); // Python's includes.
  return { identity, filesFolder, broadcasts: yield* readBroadcastChanges(queue) };
}

function* readBroadcastChanges(queue: ByteQueue): Parser<BroadcastChanges> {
  const isEncrypted = yield* readBoolean(queue);
  const count = withinLimit(yield* readInt(queue), "entries in a list");
  const decryptionServer = isEncrypted ? yield* readLocalServer(queue) : undefined;
  const removed: string[] = [];
  const added: { id: string; path?: string }[] = [];
  for (let index = 0; index < count; index++) {
    const id = yield* readLong(queue);
    if (id < 0n) removed.push(String(-id - 1n));
    else added.push({ id: String(id), path: isEncrypted ? undefined : yield* readName(queue) });
  }
  return { removed, added, decryptionServer };
}

function* readLocalServer(queue: ByteQueue): Parser<LocalServer> {
  const port = yield* readInt(queue);
  const text = yield* readName(queue);
  return port === -1 ? { path: text } : { port, secret: text };
}
