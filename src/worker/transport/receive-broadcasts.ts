import { SparkNodeError } from "../../errors.js";
import { executorFiles } from "../../functions/executor-files.js";
import { BUNDLE_HEADER_BYTES, bundleLength } from "../../protocol/bundle-format.js";
import type { ByteQueue } from "../../protocol/byte-queue.js";
import { protocolError } from "../../protocol/limits.js";
import type { BroadcastChanges, LocalServer } from "../../protocol/task-preamble.js";
import { readBytes, readLong, type Parser } from "../../protocol/wire-reader.js";
import { addBroadcast, removeBroadcast } from "../broadcasts.js";
import { Connection } from "./connection.js";
import { logIn } from "./local-server.js";

/** Reads new broadcasts now: Spark may delete their files, and still count on us to have them. */
export async function receiveBroadcasts(changes: BroadcastChanges): Promise<void> {
  const { removed, added, decryptionServer } = changes;
  removed.forEach(removeBroadcast);
  if (decryptionServer) return receiveDecrypted(decryptionServer, added);
  for (const { id, path = "" } of added) {
    try {
      addBroadcast(id, executorFiles().read(path));
    } catch (error) {
      throw new SparkNodeError(
        "ERR_BROADCAST_MISSING",
        `The worker cannot read broadcast ${id}: ${(error as Error).message}. It must run as a ` +
          "user that can read the executor's local folders.",
      );
    }
  }
}

async function receiveDecrypted(
  server: LocalServer,
  added: BroadcastChanges["added"],
): Promise<void> {
  const connection = new Connection(await logIn(server));
  try {
    for (const { id } of added) addBroadcast(id, await connection.read((q) => readEntry(q, id)));
    // Spark waits for one byte, and on 3.5 holds back the rest of the header until it comes.
    await connection.write([Uint8Array.of(1)]);
  } finally {
    connection.destroy();
  }
}

/** An id and then the broadcast's file, with no length: the bundle's own header gives that. */
function* readEntry(queue: ByteQueue, expectedId: string): Parser<Buffer> {
  const id = String(yield* readLong(queue));
  if (id !== expectedId) throw protocolError(`expected broadcast ${expectedId}, got ${id}`);
  while (queue.length < BUNDLE_HEADER_BYTES) yield BUNDLE_HEADER_BYTES;
  return yield* readBytes(queue, bundleLength(queue.peek(BUNDLE_HEADER_BYTES)));
}
