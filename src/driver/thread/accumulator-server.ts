// As each task succeeds, Spark's scheduler sends its updates here and waits for a byte in reply.
// So when an action ends, all of its updates have arrived.
import { timingSafeEqual } from "node:crypto";
import { once } from "node:events";
import { createServer, type AddressInfo } from "node:net";
import { decodeAccumulatorUpdate } from "../../protocol/accumulator-update.js";
import { readBlob, readBytes, readList } from "../../protocol/wire-reader.js";
import { SocketReader } from "../gateway/socket-reader.js";

/** A Unix socket, or else a loopback port whose client must start with the secret. */
export type AccumulatorAccess = { readonly path: string } | { readonly secret: string };

const RECEIVED = Uint8Array.of(1);
const sums = new Map<number, number>();

/** Gives the path or the port. */
export async function serveAccumulators(access: AccumulatorAccess): Promise<string | number> {
  const server = createServer({ noDelay: true }, (socket) => {
    receiveUpdates(new SocketReader(socket), access).catch(() => socket.destroy());
  });
  server.listen("path" in access ? { path: access.path } : { host: "127.0.0.1", port: 0 });
  await once(server, "listening");
  return "path" in access ? access.path : (server.address() as AddressInfo).port;
}

/** What tasks have added to each accumulator since the last call. */
export function takeAccumulatorSums(): Map<number, number> {
  const taken = new Map(sums);
  sums.clear();
  return taken;
}

async function receiveUpdates(reader: SocketReader, access: AccumulatorAccess): Promise<void> {
  if ("secret" in access) {
    const secret = Buffer.from(access.secret);
    const given = await reader.read((queue) => readBytes(queue, secret.length));
    if (!timingSafeEqual(given, secret)) return void reader.socket.destroy();
  }
  for (;;) {
    const updates = await reader.read((queue) =>
      readList(queue, () => readBlob(queue, "bytes in a name or path")),
    );
    for (const { id, amount } of updates.map(decodeAccumulatorUpdate)) {
      sums.set(id, (sums.get(id) ?? 0) + amount);
    }
    reader.socket.write(RECEIVED);
  }
}
