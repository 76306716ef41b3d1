import { randomBytes, timingSafeEqual } from "node:crypto";
import { createSocket } from "node:dgram";
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { createServer } from "node:http";
import { isIPv6, type AddressInfo } from "node:net";
import { SparkNodeError } from "../../errors.js";

/**
 * Standalone's spark-submit uploads nothing: the driver's worker fetches the jar by its URL. This
 * serves it, under a secret path, at the address by which this machine reaches the master.
 */
export async function serveJar(
  jar: Uint8Array,
  master: string,
): Promise<{ url: string; close(): void }> {
  const path = Buffer.from(`/${randomBytes(32).toString("hex")}/job.jar`);
  const server = createServer((request, response) => {
    const asked = Buffer.from(request.url ?? "");
    if (asked.length === path.length && timingSafeEqual(asked, path)) response.end(jar);
    else response.writeHead(404).end();
  });
  try {
    const host = process.env.SPARK_LOCAL_IP || (await addressTowards(master));
    await once(server.listen({ host, port: 0 }), "listening");
  } catch (cause) {
    throw new SparkNodeError(
      "ERR_SPARK_START",
      `The job cannot be offered to the workers of ${master} (${(cause as Error).message}). ` +
        "Check --master, or set SPARK_LOCAL_IP to an address of this machine that they can reach.",
      { cause },
    );
  }
  const { address, port } = server.address() as AddressInfo;
  return {
    url: `http://${isIPv6(address) ? `[${address}]` : address}:${port}${String(path)}`,
    close: () => server.close().closeAllConnections(),
  };
}

/** Connecting a UDP socket chooses the route, and sends nothing. */
async function addressTowards(master: string): Promise<string> {
  const { hostname, port } = new URL(master.split(",")[0]);
  const { address, family } = await lookup(hostname.replace(/^\[|\]$/g, ""));
  const socket = createSocket(family === 6 ? "udp6" : "udp4");
  try {
    socket.connect(Number(port), address);
    await once(socket, "connect");
    return socket.address().address;
  } finally {
    socket.close();
  }
}
