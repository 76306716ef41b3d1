import { encodeAccumulatorUpdate, type AccumulatorUpdate } from "./accumulator-update.js";
import { Marker, OperatorMarker } from "./markers.js";
import type { Layout } from "./spark-lines.js";
import { encodeBlob, encodeInt, encodeLong } from "./wire-writer.js";

export interface TaskSummary {
  /** Milliseconds since the epoch: at the header's first byte, its last, and the task's end. */
  readonly times: { readonly start: number; readonly ready: number; readonly end: number };
  readonly accumulators: readonly AccumulatorUpdate[];
  /** For our own operator, by the keys in its Metrics.scala. It ignores a key that it lacks. */
  readonly metrics?: Readonly<Record<string, number>>;
  /** Whether Spark may send this worker another task. */
  readonly isReusable: boolean;
}

/** What follows the results of a task that succeeded. */
export function encodeSuccess(summary: TaskSummary, layout: Layout): Buffer {
  const { start, ready, end } = summary.times;
  const times = layout.processingTime ? [start, ready, end, end - ready] : [start, ready, end];
  const spilledToMemoryAndDisk = [0, 0];
  return Buffer.concat([
    ...Object.entries(summary.metrics ?? {}).flatMap(([key, amount]) => [
      encodeInt(OperatorMarker.Metric),
      encodeBlob(key),
      encodeLong(Math.round(amount)),
    ]),
    encodeInt(Marker.Timing),
    ...[...times, ...spilledToMemoryAndDisk].map(encodeLong),
    encodeInt(Marker.EndOfData),
    encodeInt(summary.accumulators.length),
    ...summary.accumulators.map((update) => encodeBlob(encodeAccumulatorUpdate(update))),
    encodeInt(summary.isReusable ? Marker.EndOfStream : Marker.EndOfData),
  ]);
}

/** Spark looks for markers only outside an Arrow stream, so an open one must be ended first. */
export function encodeFailure(text: string): Buffer {
  return Buffer.concat([encodeInt(Marker.Exception), encodeBlob(text)]);
}
