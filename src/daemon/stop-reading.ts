import type { Socket } from "node:net";

/**
 * The daemon keeps its copy of a connection that a worker serves, and must take none of its bytes.
 * `pause()` alone lets Node read on until its buffer is full, so the handle is stopped as well.
 */
export function stopReading(socket: Socket): void {
  socket.pause();
  const handle = handleOf(socket);
  if (handle?.reading) {
    handle.reading = false;
    handle.readStop();
  }
}

/** Reads again, and drops what comes. */
export function discardInput(socket: Socket): void {
  socket.removeAllListeners("data").resume();
  const handle = handleOf(socket);
  if (handle && !handle.reading) {
    handle.reading = true;
    handle.readStart();
  }
}

interface Handle {
  reading: boolean;
  readStop(): number;
  readStart(): number;
}

function handleOf(socket: Socket): Handle | null {
  return (socket as Socket & { _handle: Handle | null })._handle;
}
