import { EvalType } from "../../protocol/eval-types.js";
import type { Layout } from "../../protocol/spark-lines.js";
import type { TaskRecorder } from "../capture/task-recorder.js";
import type { Task } from "../task.js";
import type { ByteSource } from "./connection.js";
import { PackedInput } from "./packed-input.js";
import { sidesOf, WireInput, type InputObserver } from "./wire-input.js";
import type { WireOutput } from "./wire-output.js";

export type ConnectionInput = WireInput | PackedInput;

interface Watchers {
  readonly guard: InputObserver;
  readonly recorder: TaskRecorder | undefined;
  readonly output: WireOutput;
}

/** A task's input, in Spark's own form or with its groups packed. */
export function openInput(
  source: ByteSource,
  layout: Layout,
  { evalType, isPacked }: Task,
  { guard, recorder, output }: Watchers,
): ConnectionInput {
  if (!isPacked) {
    const onMessage = recorder?.input.record.bind(recorder.input);
    const onReadAhead = (): void => recorder?.input.keepTwoBatches();
    return new WireInput(source, layout, evalType, { ...guard, onMessage, onReadAhead });
  }
  const oneStream = new WireInput(source, layout, EvalType.Scalar, guard);
  return new PackedInput(oneStream, sidesOf(evalType), {
    onGroup: () => guard.onGroup?.(),
    onTaken: () => output.askForMore(),
    recorder: recorder?.unpacked,
  });
}
