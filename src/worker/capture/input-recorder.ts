import type { ArrowMessage } from "../../protocol/arrow-message.js";
import { END_OF_ARROW_STREAM, frameArrowMessage } from "../../protocol/arrow-stream.js";
import { EvalType } from "../../protocol/eval-types.js";
import { encodeInt } from "../../protocol/wire-writer.js";

/** How much recent input is kept. The newest batch always is, whatever its size. */
const MAX_BYTES = 64 * 1024 * 1024;
/** A group's results are checked a batch at a time, so a wrong one may be this many groups old. */
const RECENT_GROUPS = 4096;

/** One schema, with its batches and its end. Only batches are ever dropped from it. */
interface Stream {
  readonly schema: ArrowMessage;
  readonly batches: ArrowMessage[];
}

/** Keeps the input that a failure may have come from, to be saved if the task fails. */
export class InputRecorder {
  /** Whether earlier batches of the failing partition or group were dropped. */
  isPartial = false;

  readonly #streamsPerGroup: number;
  readonly #keepsAllBatches: boolean;
  #batchesKept: number;
  readonly #groupsKept: number;
  readonly #streams: Stream[] = [];
  #bytes = 0;

  constructor(evalType: EvalType, streamsPerGroup: number) {
    const givesRows = evalType === EvalType.Group || evalType === EvalType.Cogroup;
    this.#streamsPerGroup = streamsPerGroup;
    this.#groupsKept = givesRows ? RECENT_GROUPS : 1;
    this.#keepsAllBatches =
      streamsPerGroup > 0 || evalType === EvalType.Partition || evalType === EvalType.Stateful;
    // A table function reads one batch ahead.
    this.#batchesKept = evalType === EvalType.Table ? 2 : this.#groupsKept;
  }

  get streams(): readonly Stream[] {
    return this.#streams;
  }

  keepTwoBatches(): void {
    this.#batchesKept = 2;
  }

  record(message: ArrowMessage): void {
    if (message.kind === "schema") {
      this.#streams.push({ schema: message, batches: [] });
    } else {
      this.#streams.at(-1)?.batches.push(message);
      this.#bytes += message.body.length;
    }
    this.#dropOldGroups();
    this.#dropOldBatches();
  }

  /** What is kept, as Spark would send it. A cogroup's unread right side is made empty. */
  toWire(): Buffer {
    const perGroup = this.#streamsPerGroup;
    const parts = this.#streams.flatMap(({ schema, batches }, index) => [
      ...(perGroup && index % perGroup === 0 ? [encodeInt(perGroup)] : []),
      ...[schema, ...batches].flatMap(frameArrowMessage),
      END_OF_ARROW_STREAM,
    ]);
    if (perGroup === 2 ? this.#streams.length % 2 : !perGroup && parts.length === 0) {
      parts.push(END_OF_ARROW_STREAM);
    }
    return Buffer.concat(perGroup ? [...parts, encodeInt(0)] : parts);
  }

  #dropOldGroups(): void {
    const perGroup = this.#streamsPerGroup;
    const groups = (): number => Math.ceil(this.#streams.length / perGroup);
    while (perGroup && groups() > (this.#bytes > MAX_BYTES ? 1 : this.#groupsKept)) {
      const dropped = this.#streams.splice(0, perGroup).flatMap(({ batches }) => batches);
      for (const { body } of dropped) this.#bytes -= body.length;
      this.isPartial = false;
    }
  }

  #dropOldBatches(): void {
    const batches = this.#streams.at(-1)?.batches ?? [];
    const limit = this.#keepsAllBatches ? Infinity : this.#batchesKept;
    while (batches.length > (this.#bytes > MAX_BYTES ? 1 : limit)) {
      this.#bytes -= batches.shift()?.body.length ?? 0;
      this.isPartial = this.#keepsAllBatches;
    }
  }
}
