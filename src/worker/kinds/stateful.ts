import { ValueMismatch } from "../../columns/value-mismatch.js";
import { protocolError } from "../../protocol/limits.js";
import type { StatefulSettings } from "../../protocol/stateful-settings.js";
import { MAX_DATE_MILLIS } from "../../types/timestamp.js";
import type { LoadedFunction } from "../code/load-function.js";
import { describeCall, Placeholder, TaskFailure } from "../failure.js";
import { closeState, KeyState } from "../state/key-state.js";
import { KeyReader, type StreamKey } from "../state/read-keys.js";
import { StateCodec } from "../state/state-codec.js";
import { stateUpdate, type StateUpdate } from "../state/state-update.js";
import type { TaskRun } from "../task.js";
import { GroupSide } from "./group-side.js";
import { RowWriter } from "./row-writer.js";
import { parseSideOffsets } from "./side-offsets.js";
import { showKey } from "./whole-groups.js";

const REST = [new Placeholder("rows"), new Placeholder("state")];
/** States that wait to be sent may take about this much. */
const MAX_WAITING_BYTES = 4 * 1024 * 1024;

/** Calls a `statefulUdf` for each key of a micro-batch, or for each that has timed out. */
export async function runStateful(run: TaskRun): Promise<void> {
  const { input, output, calls } = run;
  const caller = new KeyCaller(run);
  const reader = new KeyReader(parseSideOffsets(calls[0].offsets, 1)[0]);
  let updates: StateUpdate[] = [];
  let waitingBytes = 0;
  const sendUpdates = async (): Promise<void> => {
    if (updates.length > 0) await output.writeStates?.(updates);
    [updates, waitingBytes] = [[], 0];
  };
  for (let batch; (batch = await input.nextBatch());) {
    for (const key of reader.read(input.fields, batch)) {
      const { stored, expiry } = await caller.call(key);
      updates.push(stateUpdate(key, stored, expiry));
      waitingBytes += stored?.length ?? 0;
      if (waitingBytes > MAX_WAITING_BYTES) await sendUpdates();
    }
    await sendUpdates();
  }
  await caller.writer.flush();
}

/** For `run`: the groups are a stream's only batch, after which all time passes at once. */
export async function runStatefulOnGroups(run: TaskRun): Promise<void> {
  const caller = new KeyCaller(run);
  const [offsets] = parseSideOffsets(run.calls[0].offsets, 1);
  const hasWatermark = run.calls[0].functions[0].stateful?.timeout === "eventTime";
  const clock = {
    hasTimedOut: false,
    batchTime: Date.now(),
    watermark: hasWatermark ? 0 : undefined,
  };
  const end = {
    ...clock,
    hasTimedOut: true,
    watermark: hasWatermark ? MAX_DATE_MILLIS : undefined,
  };
  const expiring: Pick<StreamKey, "key" | "stored">[] = [];
  while (await run.input.nextGroup()) {
    const side = new GroupSide(run.input, offsets);
    const [key, sameKey] = [await side.key(), await side.key()];
    if (!key || !sameKey) continue;
    const rows = await side.rows();
    const { stored, expiry } = await caller.call({ key, rows, stored: undefined, clock });
    if (expiry !== undefined) expiring.push({ key: sameKey, stored });
  }
  for (const key of expiring) {
    await caller.call({ ...key, rows: [], clock: end });
  }
  await caller.writer.flush();
}

class KeyCaller {
  readonly writer: RowWriter;
  readonly #fn: LoadedFunction;
  readonly #timeout: StatefulSettings["timeout"];
  readonly #codec: StateCodec;

  constructor(run: TaskRun) {
    const [fn] = run.calls[0].functions;
    if (!fn.stateful) throw protocolError("a stateful task's function has no state");
    this.#fn = fn;
    this.#timeout = fn.stateful.timeout;
    this.#codec = new StateCodec(fn.stateful.state);
    this.writer = new RowWriter(fn, run);
  }

  /** Writes the key's rows, and gives its state as the call has left it. */
  async call({
    key,
    rows,
    stored,
    clock,
  }: Pick<StreamKey, "key" | "rows" | "stored" | "clock">): Promise<{
    stored?: Buffer;
    expiry?: number;
  }> {
    const state = new KeyState(stored && this.#codec.decode(stored), clock, this.#timeout);
    const shown = showKey(key, REST);
    const waiting = this.writer.writeResultsOf({ args: [key, rows, state], shown });
    if (waiting) await waiting;
    const expiry = closeState(state);
    const { value } = state;
    try {
      return { stored: value === undefined ? undefined : this.#codec.encode(value), expiry };
    } catch (error) {
      if (!(error instanceof ValueMismatch)) throw error;
      throw new TaskFailure(
        "ERR_VALUE_MISMATCH",
        `${describeCall(this.#fn, shown())} left a state that does not fit ` +
          `"${this.#codec.ddl}". ${error.message}`,
      );
    }
  }
}
