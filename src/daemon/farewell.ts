import type { Socket } from "node:net";
import { resumeReading } from "./stop-reading.js";

/** Spark stops reading an abandoned task, so the wait for it to close has a bound. */
const LINGER_MILLISECONDS = 60_000;

/**
 * Sends `lastWords`, and closes a connection once Spark has. Closing with input unread would reset
 * it, and Spark would lose results and errors that it has not yet read.
 */
export function farewell(socket: Socket, lastWords?: Uint8Array): void {
  if (socket.destroyed) return;
  socket.setTimeout(LINGER_MILLISECONDS, () => socket.destroy());
  socket.once("end", () => socket.destroy());
  resumeReading(socket.resume());
  if (lastWords) socket.write(lastWords);
  socket.end();
}
