import type { RecordBatch } from "apache-arrow";
import { toRecordBatch } from "../../columns/arrow/to-arrow.js";
import type { Batch } from "../../columns/batch.js";
import { readRows } from "../../columns/read/read-rows.js";
import type { StructField } from "../../types/data-type.js";
import type { TaskInput } from "../task.js";
import { namedAsLeft } from "./cogroup-key.js";
import { ItemStream } from "./item-stream.js";
import type { SideOffsets } from "./side-offsets.js";

type Row = Record<string, unknown>;

/** The rows of one group, or of one side of a cogroup, read from the input as they are needed. */
export class GroupSide {
  readonly #input: TaskInput;
  readonly #offsets: SideOffsets;
  #fields: readonly StructField[] = [];
  readonly #held: Batch[] = [];
  #isEnded = false;
  #reading: Promise<void> | undefined;
  #stream: ItemStream<RecordBatch> | undefined;

  constructor(input: TaskInput, offsets: SideOffsets) {
    this.#input = input;
    this.#offsets = offsets;
  }

  /** Undefined if the side has no rows. Must come before any rows are taken. */
  async key(leftFields?: readonly StructField[]): Promise<Row | undefined> {
    while (this.#held.length === 0 && !this.#isEnded) await this.#read();
    if (this.#held.length === 0) return undefined;
    const [key] = readRows(this.keyFields, this.#offsets.keys.columns(this.#held[0]), 1);
    return leftFields ? namedAsLeft(key, leftFields, this.keyFields) : key;
  }

  /** Known once the side has been read from, even if it has no rows. */
  get keyFields(): readonly StructField[] {
    return this.#offsets.keys.fields(this.#fields);
  }

  async rows(): Promise<Row[]> {
    while (!this.#isEnded) await this.#read();
    const { values } = this.#offsets;
    const fields = values.fields(this.#fields);
    const parts = this.#held
      .splice(0)
      .map((batch) => readRows(fields, values.columns(batch), batch.rowCount));
    return parts.length === 1 ? parts[0] : parts.flat();
  }

  /** `before` runs ahead of each read, for a side whose batches come after another's. */
  batches(before?: () => Promise<void>): AsyncIterable<RecordBatch> {
    const { values } = this.#offsets;
    return (this.#stream = new ItemStream(async () => {
      await before?.();
      while (this.#held.length === 0 && !this.#isEnded) await this.#read();
      const batch = this.#held.shift();
      if (!batch) return undefined;
      const columns = values.columns(batch);
      return [toRecordBatch(values.fields(this.#fields), { rowCount: batch.rowCount, columns })];
    }));
  }

  /** Reads to the side's end, and keeps the batches that have not been taken. */
  async holdRest(): Promise<void> {
    while (!this.#isEnded) await this.#read();
  }

  /** Reads to the side's end, and drops what the function left. */
  async close(): Promise<void> {
    await this.#stream?.close();
    while (!this.#isEnded) {
      await this.#read();
      this.#held.length = 0;
    }
  }

  /** Callers that overlap share one read. */
  #read(): Promise<void> {
    return (this.#reading ??= this.#input.nextBatch().then((batch) => {
      this.#reading = undefined;
      this.#fields = this.#input.fields;
      if (!batch) this.#isEnded = true;
      else if (batch.rowCount > 0) this.#held.push(batch);
    }));
  }
}
