import { writeSync } from "node:fs";
import { pino, type DestinationStream, type Logger } from "pino";

export type { Logger };

const STDERR: DestinationStream = {
  write(line) {
    try {
      writeSync(2, line);
    } catch {
      // A log that nobody reads any more must not end a task.
    }
  },
};

/** JSON lines. Never stdout, where Spark expects nothing but the daemon's port. */
export function createLogger(name: string, level: string, destination = STDERR): Logger {
  return pino({ level, base: { name: `spark-node-${name}`, pid: process.pid } }, destination);
}
