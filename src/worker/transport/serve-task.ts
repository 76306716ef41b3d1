import { setImmediate } from "node:timers/promises";
import { INVALID_UTF8_SETTING } from "../../columns/read/invalid-utf8.js";
import { errorText, SparkNodeError } from "../../errors.js";
import { measurePendingWork } from "../../functions/pending-work.js";
import { EvalType } from "../../protocol/eval-types.js";
import { Marker } from "../../protocol/markers.js";
import { OPERATOR_SETTING } from "../../protocol/settings.js";
import { encodeFailure, encodeSuccess } from "../../protocol/task-ending.js";
import { readTaskPlan } from "../../protocol/task-plan.js";
import { readTaskPreamble } from "../../protocol/task-preamble.js";
import { expectInt } from "../../protocol/wire-reader.js";
import { TaskRecorder } from "../capture/task-recorder.js";
import type { TaskReport } from "../daemon-messages.js";
import type { Logger } from "../logger.js";
import { runTask } from "../run-task.js";
import { WireState, type StatusFile } from "../status-file.js";
import type { StrayErrors } from "../stray-errors.js";
import { toTask } from "../task.js";
import type { WorkerSettings } from "../worker-settings.js";
import { TaskInsight } from "../watch/task-insight.js";
import { ConnectionClosed, type Connection } from "./connection.js";
import { inputGuard } from "./input-guard.js";
import { openInput, type ConnectionInput } from "./open-input.js";
import { receiveBroadcasts } from "./receive-broadcasts.js";
import { StatefulOutput } from "./stateful-output.js";
import { isGrouped } from "./wire-input.js";
import { WireOutput } from "./wire-output.js";

/** Past this many unread batches, a new worker is cheaper than reading the rest of a partition. */
const MAX_BATCHES_TO_SKIP = 4;

/** Our own operator holds a batch of results on the JVM's heap. */
const MAX_OPERATOR_BATCH_BYTES = 8 * 1024 * 1024;

export interface Session {
  readonly connection: Connection;
  readonly settings: WorkerSettings;
  readonly status: StatusFile;
  readonly strayErrors: StrayErrors;
  readonly log: Logger;
}

export interface ServedTask extends TaskReport {
  readonly isReusable: boolean;
}

/** Reads one task from the connection, runs it, and tells Spark how it ended. */
export async function serveTask(session: Session): Promise<ServedTask> {
  const { connection, settings, status, strayErrors, log } = session;
  const { layout } = settings;
  const start = Date.now();
  const busyMilliseconds = (): number => performance.now() - connection.waitedMilliseconds;
  const busyBefore = busyMilliseconds();
  const output = new WireOutput(connection, status);
  let input: ConnectionInput | undefined;
  let recorder: TaskRecorder | undefined;
  let insight: TaskInsight | undefined;
  const served = (outcome: TaskReport["outcome"], isReusable = false): ServedTask => ({
    outcome,
    isReusable,
    rowsIn: input?.rowCount ?? 0,
    rowsOut: output.rowCount,
  });

  status.set("functionName", "");
  status.set("inputBytes", 0);
  status.set("wire", WireState.BeforeResults);
  connection.beforeWaiting = () => output.flush();
  try {
    const preamble = await connection.read((queue) => readTaskPreamble(queue, layout));
    await receiveBroadcasts(preamble.broadcasts);
    const plan = await connection.read((queue) => readTaskPlan(queue, layout));
    const ready = Date.now();

    const guard = inputGuard(status, settings.memoryCap, isGrouped(plan.evalType));
    // Among the task's own settings, a capture keeps it for a replay.
    const taskSettings = { ...plan.settings, [INVALID_UTF8_SETTING]: settings.invalidUtf8 };
    const task = toTask(preamble, { ...plan, settings: taskSettings }, layout);
    if (settings.captureFolder) recorder = new TaskRecorder(settings.captureFolder, task, layout);
    input = openInput(connection, layout, task, { guard, recorder, output });
    const isOurOperator = plan.settings[OPERATOR_SETTING] === "true";
    if (isOurOperator) output.maxBatchBytes = MAX_OPERATOR_BATCH_BYTES;
    const onEnter = (name: string): void => {
      strayErrors.functionName = name;
      status.set("functionName", name);
    };
    insight = new TaskInsight(task, session);
    await insight.begin();
    const { tries } = insight;
    // Spark closes the connection of a task that it has cancelled.
    connection.onClosed = () => tries.cancel(new ConnectionClosed());
    const results = plan.evalType === EvalType.Stateful ? new StatefulOutput(output) : output;
    const running = runTask(task, {
      input,
      output: results,
      onEnter,
      onFile: recorder?.onFile,
      tries,
    });
    const accumulators = await strayErrors.watch(running);
    const isInputRead = await strayErrors.watch(finishInput(connection, input));

    insight.end();

    // A timer or request that the task left would run during the next one, so there is no next one.
    const isReusable =
      settings.reuse &&
      isInputRead &&
      !strayErrors.hasLateError &&
      !tries.hasTimedOut &&
      measurePendingWork() === 0;
    const times = { start, ready, end: Date.now() };
    const metrics = isOurOperator
      ? {
          workerNanos: (busyMilliseconds() - busyBefore) * 1e6,
          rowsFailed: tries.total("failures"),
          retries: tries.total("retries"),
        }
      : undefined;
    await output.end(encodeSuccess({ times, accumulators, metrics, isReusable }, layout));
    const result = served("succeeded", isReusable);
    log.debug({ taskAttemptId: preamble.identity.taskAttemptId, ...result }, "task ended");
    return result;
  } catch (error) {
    // Spark closes the connection when it has all the rows that it wants, as after a limit.
    const isAbandoned = error instanceof SparkNodeError && error.code === "ERR_CONNECTION_CLOSED";
    insight?.end();
    let text = errorText(error);
    if (recorder && !isAbandoned) text += `\n${recorder.save(text)}`;
    await output.end(encodeFailure(text)).catch(() => undefined);
    log[isAbandoned ? "debug" : "info"]({ error: text }, "task failed");
    return served(isAbandoned ? "abandoned" : "failed");
  }
}

/** Whether the task's input could be read to its end, which a partition function need not do. */
async function finishInput(connection: Connection, input: ConnectionInput): Promise<boolean> {
  for (let skipped = 0; !input.isEnded && skipped <= MAX_BATCHES_TO_SKIP; skipped++) {
    await input.nextBatch();
  }
  if (input.isEnded) {
    await connection.read((queue) => expectInt(queue, Marker.EndOfStream, "the task's end"));
  }
  // Node reports an unhandled rejection only when the event loop turns.
  await setImmediate();
  return input.isEnded;
}
