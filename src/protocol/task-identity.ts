import type { ByteQueue } from "./byte-queue.js";
import { protocolError } from "./limits.js";
import type { Layout } from "./spark-lines.js";
import {
  readBoolean,
  readInt,
  readList,
  readLong,
  readName,
  readSettings,
  readText,
  type Parser,
} from "./wire-reader.js";

export interface TaskResource {
  readonly name: string;
  readonly addresses: readonly string[];
}

/** Spark's task context. A barrier task's port and secret are read past, and never kept. */
export interface TaskIdentity {
  readonly partitionId: number;
  readonly stageId: number;
  readonly attemptNumber: number;
  readonly taskAttemptId: number;
  readonly cpus: number;
  readonly resources: Readonly<Record<string, TaskResource>>;
  readonly localProperties: Readonly<Record<string, string>>;
}

export function* readTaskIdentity(queue: ByteQueue, layout: Layout): Parser<TaskIdentity> {
  if (layout.taskContext === "json") return parseJson(yield* readText(queue));

  const isBarrier = yield* readBoolean(queue);
  if (isBarrier || layout.taskContext === "fields") {
    // A port and a secret, or -1 and a Unix socket's path.
    yield* readInt(queue);
    yield* readName(queue);
  }
  return {
    stageId: yield* readInt(queue),
    partitionId: yield* readInt(queue),
    attemptNumber: yield* readInt(queue),
    taskAttemptId: Number(yield* readLong(queue)),
    cpus: yield* readInt(queue),
    resources: Object.fromEntries(yield* readList(queue, readResource)),
    localProperties: yield* readSettings(queue),
  };
}

function* readResource(queue: ByteQueue): Parser<[string, TaskResource]> {
  const key = yield* readName(queue);
  return [key, { name: yield* readName(queue), addresses: yield* readList(queue, readName) }];
}

function parseJson(json: string): TaskIdentity {
  try {
    const { partitionId, stageId, attemptNumber, taskAttemptId, cpus, resources, localProperties } =
      JSON.parse(json) as TaskIdentity;
    const numbers = { partitionId, stageId, attemptNumber, taskAttemptId, cpus };
    if (Object.values(numbers).every(Number.isSafeInteger) && resources && localProperties) {
      return { ...numbers, resources, localProperties };
    }
  } catch {
    // The parser's own message quotes the text, which may hold a secret.
  }
  throw protocolError("the task context is not the JSON that was expected");
}
