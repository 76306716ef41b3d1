import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import type { Socket } from "node:net";

const ESTABLISHED = "01";

/** A process's resident memory, or 0 if it has gone. */
export function residentBytes(pid: number): number {
  try {
    const kilobytes =
      process.platform === "linux"
        ? /^VmRSS:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "latin1"))?.[1]
        : execFileSync("ps", ["-o", "rss=", "-p", String(pid)], { encoding: "latin1" });
    return Number(kilobytes ?? 0) * 1024;
  } catch {
    return 0;
  }
}

/**
 * Whether the other end of a loopback TCP connection has closed it. Reading would tell, but the
 * unread bytes are the worker's, so this asks Linux's table of sockets. Elsewhere it says no.
 */
export function hasPeerClosed({ localPort, remotePort }: Socket): boolean {
  if (localPort === undefined || remotePort === undefined) return false;
  const hex = (port: number): string => port.toString(16).toUpperCase().padStart(4, "0");
  // The peer's own row. Java's sockets are listed as IPv6 even for an IPv4 address.
  const peerRow = new RegExp(`:${hex(remotePort)} \\w+:${hex(localPort)} (\\w\\w) `);
  const ownRow = new RegExp(`:${hex(localPort)} \\w+:${hex(remotePort)} (\\w\\w) `);
  const table = readTable("/proc/net/tcp") + readTable("/proc/net/tcp6");
  // The kernel may skip a row when the table changes under the read, so a missing one says nothing.
  return [peerRow, ownRow].some((row) => (row.exec(table)?.[1] ?? ESTABLISHED) !== ESTABLISHED);
}

function readTable(path: string): string {
  try {
    return readFileSync(path, "latin1");
  } catch {
    return "";
  }
}
