import type { Socket } from "node:net";
import { resumeReading, stopReading } from "./stop-reading.js";

const DRAIN_MILLISECONDS = 20;
const FIRST_PAUSE_MILLISECONDS = 250;
const LONGEST_PAUSE_MILLISECONDS = 60_000;

/**
 * Sends `lastWords`, and closes a connection once Spark has. Closing with input unread would reset
 * it, and Spark would lose results and errors that it has not yet read.
 *
 * Spark's close shows only behind its unread input. But Spark 4 reads nothing while its writes
 * succeed, so steady draining would hide an error until the partition's end. Hence short drains,
 * with ever longer pauses in which its writes block.
 */
export function farewell(socket: Socket, lastWords?: Uint8Array): void {
  if (socket.destroyed) return;
  let timer: NodeJS.Timeout;
  const drain = (nextPause: number): void => {
    resumeReading(socket.resume());
    timer = setTimeout(() => {
      stopReading(socket);
      timer = setTimeout(drain, nextPause, Math.min(nextPause * 2, LONGEST_PAUSE_MILLISECONDS));
    }, DRAIN_MILLISECONDS);
  };
  socket.once("end", () => socket.destroySoon()).once("close", () => clearTimeout(timer));
  if (lastWords) socket.write(lastWords);
  socket.end();
  drain(FIRST_PAUSE_MILLISECONDS);
}
