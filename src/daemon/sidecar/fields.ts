import type { Socket } from "node:net";
import { protocolError } from "../../protocol/limits.js";

// The relay is a shell script, so it speaks in fields that end with a NUL: no escaping is needed.

const MAX_FIELD_BYTES = 1024 * 1024;

export function writeFields(socket: Socket, ...fields: (string | number)[]): void {
  if (socket.writable) socket.write(fields.map((field) => `${field}\0`).join(""));
}

/** Reads one field, and leaves what follows it on the socket. Undefined at the socket's end. */
export async function readField(socket: Socket): Promise<string | undefined> {
  let field = Buffer.alloc(0);
  while (!socket.destroyed && !socket.readableEnded) {
    const chunk = socket.read() as Buffer | null;
    if (chunk === null) {
      await untilReadable(socket);
      continue;
    }
    const end = chunk.indexOf(0);
    field = Buffer.concat([field, end < 0 ? chunk : chunk.subarray(0, end)]);
    if (field.length > MAX_FIELD_BYTES) throw protocolError("a field from the relay is too long");
    if (end < 0) continue;
    if (end + 1 < chunk.length) socket.unshift(chunk.subarray(end + 1));
    return field.toString();
  }
  return undefined;
}

function untilReadable(socket: Socket): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      socket.off("readable", wake).off("close", wake);
      resolve();
    };
    socket.on("readable", wake).on("close", wake);
  });
}
