import type { Capture } from "../../protocol/capture-format.js";
import { decodeCommand } from "../../protocol/command.js";
import { EvalType } from "../../protocol/eval-types.js";
import { layoutFor } from "../../protocol/spark-lines.js";
import { formatType } from "../../types/format-ddl.js";
import { isGrouped, streamsPerGroup } from "../../worker/transport/wire-input.js";
import { escapeControls } from "../escape-controls.js";
import { capturedInput } from "./captured-input.js";

type Frame = readonly [name: string, details: string];

/** A line for each message: `>` for what Spark sent, and `<` for the worker's answer. */
export async function describeFrames(capture: Capture): Promise<string> {
  const sent = [...headerFrames(capture), ...(await inputFrames(capture))];
  const line = (arrow: string, [name, details]: Frame): string =>
    `${arrow} ${name.padEnd(12)} ${escapeControls(details)}`.trimEnd() + "\n";
  return sent.map((frame) => line(">", frame)).join("") + line("<", ["error", capture.error]);
}

function* headerFrames(capture: Capture): Generator<Frame> {
  const { identity, sparkLine, broadcasts, files, plan } = capture;
  const { localProperties, ...context } = identity;
  yield ["task", `Spark ${sparkLine}, ${JSON.stringify(context)}`];
  for (const [key, value] of Object.entries(localProperties)) yield ["property", `${key}=${value}`];
  for (const { name, bytes } of files) yield ["file", `${name}, ${bytes.length} bytes`];
  for (const { id, bytes } of broadcasts) yield ["broadcast", `${id}, ${bytes.length} bytes`];
  const [evalName] = Object.entries(EvalType).find(([, value]) => value === plan.evalType) ?? [];
  yield ["eval type", `${plan.evalType} (${evalName})`];
  for (const [key, value] of Object.entries(plan.settings)) yield ["setting", `${key}=${value}`];
  for (const call of plan.calls) {
    yield ["call", `offsets [${call.arguments.map(({ offset }) => offset).join(", ")}]`];
    for (const command of call.commands) {
      const { name, kind, returns } = decodeCommand(command).header;
      yield ["command", `${name}, ${kind}, returns ${returns}, ${command.length} bytes`];
    }
  }
}

async function inputFrames(capture: Capture): Promise<Frame[]> {
  const { evalType } = capture.plan;
  const streams = streamsPerGroup(layoutFor(capture.sparkLine), evalType);
  const frames: Frame[] = [];
  let hasNewSchema = false;
  let bodyBytes = 0;
  const input = capturedInput(capture, {
    onMessage({ kind, body }) {
      hasNewSchema ||= kind === "schema";
      bodyBytes = body.length;
    },
  });
  const readStream = async (): Promise<void> => {
    // Where groups share one stream, each is one batch of it.
    const isShared = streams === 0 && isGrouped(evalType);
    for (;;) {
      if (isShared) await input.nextGroup();
      const batch = await input.nextBatch();
      if (hasNewSchema)
        frames.push(["schema", formatType({ kind: "struct", fields: input.fields })]);
      hasNewSchema = false;
      if (!batch) break;
      frames.push(["batch", `${batch.rowCount} rows, ${bodyBytes} bytes`]);
    }
    frames.push(["end of stream", ""]);
  };

  if (streams === 0) await readStream();
  while (streams > 0 && (await input.nextGroup())) {
    frames.push(["group", streams === 1 ? "1 stream" : `${streams} streams`]);
    for (let side = 0; side < streams; side++) await readStream();
  }
  return streams > 0 ? [...frames, ["end of groups", ""]] : frames;
}
