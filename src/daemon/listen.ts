import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, type AddressInfo, type Server, type Socket } from "node:net";
import { join } from "node:path";
import { encodeBlob, encodeInt } from "../protocol/wire-writer.js";
import { loopbackHost } from "../worker/transport/local-server.js";
import type { Executor } from "./executor.js";
import { usesUnixSockets } from "./factory-settings.js";

export interface Listening {
  readonly server: Server;
  /** What Spark reads from the daemon's stdout: a port, or a Unix socket's path. */
  readonly announcement: Buffer;
}

/** Listens where the executor will look: on loopback, or on a Unix socket of its owner's alone. */
export async function listen(
  { env, socketFolder }: Executor,
  onConnection: (socket: Socket) => void,
): Promise<Listening> {
  const server = createServer({ pauseOnConnect: true, allowHalfOpen: true }, (socket) => {
    socket.on("error", () => socket.destroy());
    onConnection(socket);
  });
  if (!usesUnixSockets(env)) {
    await once(server.listen({ host: loopbackHost(env), port: 0, backlog: 1024 }), "listening");
    return { server, announcement: encodeInt((server.address() as AddressInfo).port) };
  }
  // Spark sends no secret over a Unix socket, so the file's mode is the only guard.
  const path = join(socketFolder, `${randomBytes(6).toString("hex")}.sock`);
  const umask = process.umask(0o177);
  server.listen(path);
  process.umask(umask);
  await once(server, "listening");
  return { server, announcement: encodeBlob(path) };
}
