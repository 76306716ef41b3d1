import { errorText, SparkNodeError } from "../errors.js";
import { END_OF_ARROW_STREAM } from "../protocol/arrow-stream.js";
import { encodeFailure } from "../protocol/task-ending.js";
import { WireState, type WorkerStatus } from "../worker/status-file.js";
import { describeCap, formatMegabytes, type MemoryCap } from "../worker/worker-settings.js";

export interface Death {
  readonly code: number | null;
  readonly signal: NodeJS.Signals | null;
  /** The end of what the worker printed. */
  readonly lastOutput: string;
  /** Set if the daemon killed it for passing the cap. */
  readonly residentBytes: number | undefined;
}

const HEAP_EXHAUSTED = /heap out of memory|Fatal JavaScript (out of memory|invalid (size|array))/;

const LIKELY_SENDERS: Partial<Record<NodeJS.Signals, string>> = {
  SIGKILL: "The system may have killed it for lack of memory.",
  SIGTERM: "Spark sends that to a silent worker if spark.python.worker.killOnIdleTimeout is on.",
};

/** A worker that never got as far as its first task has failed that task too. */
export function diedInTask({ wire, serial }: WorkerStatus, exitCode: number | null): boolean {
  if (wire === WireState.Idle) return serial === 0 && exitCode !== 0;
  return wire !== WireState.Closed || exitCode !== 0;
}

/** The failure as Spark can read it. After half a message, more bytes would pass for results. */
export function lastWords(error: SparkNodeError, wire: WireState): Uint8Array | undefined {
  if (wire === WireState.Closed) return undefined;
  const failure = encodeFailure(errorText(error));
  return wire === WireState.BetweenBatches
    ? Buffer.concat([END_OF_ARROW_STREAM, failure])
    : failure;
}

/** Why a worker ended in the middle of a task, in words for the driver. */
export function explainDeath(
  death: Death,
  { functionName, inputBytes, row, isPastTimeout }: WorkerStatus,
  cap: MemoryCap | undefined,
): SparkNodeError {
  const subject = row.trim() ? `${row},` : functionName || "The task";
  if (isPastTimeout) {
    return new SparkNodeError(
      "ERR_TIMEOUT",
      `${subject} passed its timeout in a loop or a pattern that only ending the worker can stop, as inside a callback. ` +
        "Do that work in the function itself, or in a synchronous udf of its own.",
    );
  }
  const input = inputBytes
    ? `, with ${formatMegabytes(inputBytes)} of one group or batch read`
    : "";
  const holdLess =
    "Hold less at once: use smaller groups or batches, or a function that streams them.";
  if (cap && (death.residentBytes || HEAP_EXHAUSTED.test(death.lastOutput))) {
    const used = death.residentBytes ? formatMegabytes(death.residentBytes) : "all of its heap";
    return new SparkNodeError(
      "ERR_MEMORY_CAP",
      `${subject} ran out of memory: it used ${used} under ${describeCap(cap)}${input}. ` +
        `${holdLess} Or raise the cap.`,
    );
  }
  if (HEAP_EXHAUSTED.test(death.lastOutput)) {
    return new SparkNodeError(
      "ERR_WORKER_DIED",
      `${subject} ran out of memory: the JavaScript heap is exhausted${input}. ${holdLess} Or ` +
        "give workers more with spark.node.memory.",
    );
  }
  const cause =
    death.signal === null
      ? `ended its worker with exit code ${death.code}. Throw an error, and do not call process.exit().`
      : `lost its worker to ${death.signal}${input}. ${LIKELY_SENDERS[death.signal] ?? ""}`;
  // Before any function has run, the output is Node's own: a module that it failed to preload, say.
  const output = functionName ? "" : `\n${death.lastOutput.trim()}`;
  return new SparkNodeError("ERR_WORKER_DIED", `${subject} ${cause}${output}`.trimEnd());
}
