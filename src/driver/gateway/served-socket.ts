// Bulk data bypasses the gateway: the JVM opens a server for one connection, and says where it is.
import { once } from "node:events";
import { SparkNodeError } from "../../errors.js";
import { encodeInt } from "../../protocol/wire-writer.js";
import { logIn } from "../../worker/transport/local-server.js";
import { jvmEnded } from "./connection.js";
import type { JavaObject } from "./gateway.js";
import { SocketReader } from "./socket-reader.js";

export interface ServedSocket {
  /** A loopback port, or the path of a Unix socket, which takes no secret. */
  readonly address: number | string;
  readonly host: string;
  readonly secret: string;
}

const END_OF_CHUNKS = -1;

/** Reads the array that Spark's serving methods return. The server's `getResult` throws its error. */
export function servedBy(info: JavaObject): [served: ServedSocket, server: JavaObject] {
  const [address, secret, server] = info.elements<[number | string, string, JavaObject]>();
  const loopback = info.gateway.class("java.net.InetAddress").call("getLoopbackAddress");
  return [{ address, host: loopback.call<string>("getHostAddress"), secret }, server];
}

export async function openServed({ address, host, secret }: ServedSocket): Promise<SocketReader> {
  const server = typeof address === "string" ? { path: address } : { port: address, secret };
  const socket = await logIn(server, host).catch((error: unknown) => {
    throw error instanceof SparkNodeError ? error : jvmEnded();
  });
  return new SocketReader(socket.setNoDelay(true));
}

/** Gives a buffer of its own, which can move between threads without a copy. */
export async function download(served: ServedSocket): Promise<ArrayBuffer> {
  const bytes = await (await openServed(served)).readRest();
  const isShared = bytes.length === 0 || bytes.length < bytes.buffer.byteLength;
  return (isShared ? new Uint8Array(bytes) : bytes).buffer as ArrayBuffer;
}

/** Sends the bytes as the one chunk of a chunked stream. */
export async function upload(served: ServedSocket, bytes: Uint8Array): Promise<void> {
  const { socket } = await openServed(served);
  socket.write(encodeInt(bytes.length));
  socket.write(bytes);
  await once(socket.end(encodeInt(END_OF_CHUNKS)), "finish");
}
