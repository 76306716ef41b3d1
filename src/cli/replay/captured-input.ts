import { ByteQueue } from "../../protocol/byte-queue.js";
import type { Capture } from "../../protocol/capture-format.js";
import { layoutFor } from "../../protocol/spark-lines.js";
import { parseWhole } from "../../protocol/wire-reader.js";
import type { ByteSource } from "../../worker/transport/connection.js";
import { WireInput, type InputObserver } from "../../worker/transport/wire-input.js";

/** A capture's batches, read just as the worker read them from its socket. */
export function capturedInput(capture: Capture, observer?: InputObserver): WireInput {
  const queue = new ByteQueue();
  queue.push(capture.input);
  const source: ByteSource = {
    read: (parse) => new Promise((resolve) => resolve(parseWhole(parse(queue)))),
  };
  return new WireInput(source, layoutFor(capture.sparkLine), capture.plan.evalType, observer);
}
