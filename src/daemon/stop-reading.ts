import type { Socket } from "node:net";

interface Handle {
  readStop(): number;
  readStart(): number;
}

/**
 * The daemon keeps its copy of a connection that a worker serves, and must take none of its bytes.
 * `pause()` alone lets Node read on until its buffer is full, and there is no public way to stop
 * that. The stream goes on believing that its handle reads, so it does not start it again.
 */
export function stopReading(socket: Socket): void {
  handleOf(socket.pause())?.readStop();
}

/** Undoes `stopReading`. The stream itself stays paused. */
export function resumeReading(socket: Socket): void {
  handleOf(socket)?.readStart();
}

function handleOf(socket: Socket): Handle | null {
  return (socket as Socket & { _handle: Handle | null })._handle;
}
