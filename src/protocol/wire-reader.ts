import type { ByteQueue } from "./byte-queue.js";
import { protocolError, withinLimit, type Limited } from "./limits.js";

/**
 * Parses one thing from a queue. It yields the number of bytes that the queue must hold before it
 * can go on, and returns what it parsed. So it owns no socket, and input may be split anywhere.
 */
export type Parser<T> = Generator<number, T, void>;

export function* readBytes(queue: ByteQueue, count: number): Parser<Buffer> {
  while (queue.length < count) yield count;
  return queue.take(count);
}

/** Numbers outside Arrow are big-endian, as Java's `DataOutputStream` writes them. */
export function* readInt(queue: ByteQueue): Parser<number> {
  while (queue.length < 4) yield 4;
  return queue.take(4, 1).readInt32BE();
}

export function* readLong(queue: ByteQueue): Parser<bigint> {
  return (yield* readBytes(queue, 8)).readBigInt64BE();
}

export function* readBoolean(queue: ByteQueue): Parser<boolean> {
  const [byte] = yield* readBytes(queue, 1);
  if (byte > 1) throw protocolError(`a flag is ${byte}, and should be 0 or 1`);
  return byte === 1;
}

/** An int that gives the length, and then that many bytes. */
export function* readBlob(queue: ByteQueue, what: Limited): Parser<Buffer> {
  return yield* readBytes(queue, withinLimit(yield* readInt(queue), what));
}

export function* readName(queue: ByteQueue): Parser<string> {
  return (yield* readBlob(queue, "bytes in a name or path")).toString();
}

export function* readText(queue: ByteQueue): Parser<string> {
  return (yield* readBlob(queue, "bytes in a setting, schema or task context")).toString();
}

/** An int that gives the count, and then that many entries. */
export function* readList<T>(
  queue: ByteQueue,
  readEntry: (queue: ByteQueue) => Parser<T>,
): Parser<T[]> {
  const count = withinLimit(yield* readInt(queue), "entries in a list");
  const entries: T[] = [];
  while (entries.length < count) entries.push(yield* readEntry(queue));
  return entries;
}

export function* readSettings(queue: ByteQueue): Parser<Record<string, string>> {
  const entries = yield* readList(queue, function* (): Parser<[string, string]> {
    return [yield* readName(queue), yield* readText(queue)];
  });
  return Object.fromEntries(entries);
}

export function* expectInt(queue: ByteQueue, expected: number, what: string): Parser<void> {
  const actual = yield* readInt(queue);
  if (actual !== expected) throw protocolError(`expected ${what} (${expected}), got ${actual}`);
}

/** Runs a parser over bytes that have all arrived. */
export function parseWhole<T>(parser: Parser<T>): T {
  const step = parser.next();
  if (!step.done) throw protocolError("it is cut short");
  return step.value;
}
