import { batchDecoder, type BatchDecoder } from "../../columns/batch-decoder.js";
import type { Batch } from "../../columns/batch.js";
import type { ArrowMessage } from "../../protocol/arrow-message.js";
import { readArrowMessage } from "../../protocol/arrow-stream.js";
import type { ByteQueue } from "../../protocol/byte-queue.js";
import { EvalType } from "../../protocol/eval-types.js";
import { protocolError } from "../../protocol/limits.js";
import type { Layout } from "../../protocol/spark-lines.js";
import { readInt, type Parser } from "../../protocol/wire-reader.js";
import type { StructField } from "../../types/data-type.js";
import type { TaskInput } from "../task.js";
import type { ByteSource } from "./connection.js";

export interface InputObserver {
  /** A group starts. */
  onGroup?(): void;
  /** A message of this size is about to be buffered. May throw to refuse it. */
  admit?: (bodyBytes: number) => void;
  /** From now on, two batches may be worked on at once. */
  onReadAhead?(): void;
  onMessage?: (message: ArrowMessage) => void;
}

const GROUPED: readonly EvalType[] = [EvalType.Group, EvalType.Aggregate, EvalType.Window];

export function isGrouped(evalType: EvalType): boolean {
  return evalType === EvalType.Cogroup || GROUPED.includes(evalType);
}

export function sidesOf(evalType: EvalType): number {
  return evalType === EvalType.Cogroup ? 2 : 1;
}

/** The int before each group's streams, or 0 where one stream holds everything. */
export function streamsPerGroup(layout: Layout, evalType: EvalType): number {
  if (evalType === EvalType.Cogroup) return 2;
  return layout.streamPerGroup && GROUPED.includes(evalType) ? 1 : 0;
}

/** A task's batches, from the bytes that follow its header. */
export class WireInput implements TaskInput {
  fields: readonly StructField[] = [];
  rowCount = 0;
  /** Whether all of the task's input has been read. */
  isEnded = false;

  readonly #source: ByteSource;
  readonly #observer: InputObserver;
  readonly #streamsPerGroup: number;
  readonly #isBatchPerGroup: boolean;
  #decoder: BatchDecoder | undefined;
  #group: Batch | undefined;

  constructor(
    source: ByteSource,
    layout: Layout,
    evalType: EvalType,
    observer: InputObserver = {},
  ) {
    this.#source = source;
    this.#observer = observer;
    this.#streamsPerGroup = streamsPerGroup(layout, evalType);
    this.#isBatchPerGroup = isGrouped(evalType) && this.#streamsPerGroup === 0;
  }

  async nextGroup(): Promise<boolean> {
    this.#observer.onGroup?.();
    if (this.#isBatchPerGroup) {
      this.#group = await this.#source.read(this.#readBatch);
      return this.#group !== undefined;
    }
    const streams = await this.#source.read(readInt);
    if (streams !== 0 && streams !== this.#streamsPerGroup) {
      throw protocolError(`a group has ${streams} streams, not ${this.#streamsPerGroup}`);
    }
    this.isEnded = streams === 0;
    return !this.isEnded;
  }

  nextBatch(isAhead = false): Promise<Batch | undefined> {
    if (isAhead) this.#observer.onReadAhead?.();
    if (!this.#isBatchPerGroup && !this.isEnded) return this.#source.read(this.#readBatch, isAhead);
    const batch = this.#group;
    this.#group = undefined;
    return Promise.resolve(batch);
  }

  readonly #readBatch = (queue: ByteQueue): Parser<Batch | undefined> => this.#parseBatch(queue);

  *#parseBatch(queue: ByteQueue): Parser<Batch | undefined> {
    for (;;) {
      const message = yield* readArrowMessage(queue, this.#observer.admit);
      if (!message) {
        this.#decoder = undefined;
        this.isEnded = this.#streamsPerGroup === 0;
        return undefined;
      }
      if ((message.kind === "schema") !== (this.#decoder === undefined)) {
        throw protocolError("an Arrow stream must have one schema, before its batches");
      }
      this.#observer.onMessage?.(message);
      if (this.#decoder) {
        const batch = this.#decoder.decode(message);
        this.rowCount += batch.rowCount;
        return batch;
      }
      this.#decoder = batchDecoder(message);
      this.fields = this.#decoder.fields;
    }
  }
}
