import { SparkNodeError } from "../errors.js";

const KB = 1024;
const MB = 1024 * KB;

/** The most that the wire may claim of each thing. docs/limits.md lists them. */
export const WIRE_LIMITS = {
  "bytes in a secret": KB,
  "bytes in a name or path": 64 * KB,
  "bytes in a setting, schema or task context": 64 * MB,
  "bytes in a command": 256 * MB,
  "bytes in a task header": 1024 * MB,
  "entries in a list": 100_000,
  "bytes of Arrow metadata": 64 * MB,
  "bytes in an Arrow batch": 4096 * MB - 1,
} as const;

export type Limited = keyof typeof WIRE_LIMITS;

export function withinLimit(amount: number, what: Limited): number {
  if (amount >= 0 && amount <= WIRE_LIMITS[what]) return amount;
  throw protocolError(`it claims ${amount} ${what}, and the limit is ${WIRE_LIMITS[what]}`);
}

export function protocolError(problem: string): SparkNodeError {
  return new SparkNodeError(
    "ERR_PROTOCOL",
    `Spark's message cannot be read: ${problem}. Check that the driver and the executors run ` +
      "the same Apache Spark release.",
  );
}
