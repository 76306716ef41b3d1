import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { SparkNodeError } from "../../errors.js";
import { ACCEPTED, AUTHENTICATION_MILLISECONDS } from "../../protocol/authentication.js";
import type { LocalServer } from "../../protocol/task-preamble.js";
import { encodeBlob } from "../../protocol/wire-writer.js";

/** The loopback address that an executor uses. Spark sets this variable beside Java's own property. */
export function loopbackHost(env: NodeJS.ProcessEnv): string {
  return env.SPARK_PREFER_IPV6?.toLowerCase() === "true" ? "::1" : "127.0.0.1";
}

/**
 * Connects to one of the JVM's local servers, and proves that we know its secret. Only `host` is
 * tried, since the same port of the other loopback address may be another program's.
 */
export async function logIn(
  server: LocalServer,
  host = loopbackHost(process.env),
): Promise<Socket> {
  const signal = AbortSignal.timeout(AUTHENTICATION_MILLISECONDS);
  if ("path" in server) return open(connect(server.path), signal);
  const socket = await open(connect(server.port, host), signal);
  socket.write(encodeBlob(server.secret));
  if ((await readAnswer(socket, signal)).equals(ACCEPTED)) return socket;
  socket.destroy();
  throw new SparkNodeError("ERR_AUTHENTICATION", "Spark refused the secret that it had given out.");
}

async function open(socket: Socket, signal: AbortSignal): Promise<Socket> {
  await once(socket, "connect", { signal });
  return socket;
}

/** Spark sends the length and the text apart, and may send a broadcast right behind them. */
async function readAnswer(socket: Socket, signal: AbortSignal): Promise<Buffer> {
  let bytes = Buffer.alloc(0);
  await new Promise<void>((resolve, reject) => {
    const onData = (chunk: Buffer): void => {
      bytes = Buffer.concat([bytes, chunk]);
      if (bytes.length < ACCEPTED.length) return;
      socket.off("data", onData).pause().unshift(bytes.subarray(ACCEPTED.length));
      resolve();
    };
    socket.on("data", onData).once("close", resolve).once("error", reject);
    signal.addEventListener("abort", () => resolve());
  });
  return bytes.subarray(0, ACCEPTED.length);
}
