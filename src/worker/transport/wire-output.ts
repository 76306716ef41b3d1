import { batchEncoder, type BatchEncoder } from "../../columns/batch-encoder.js";
import type { ArrowOptions, Batch } from "../../columns/batch.js";
import { byteSize } from "../../columns/concat-columns.js";
import { sliceColumn } from "../../columns/slice-column.js";
import { END_OF_ARROW_STREAM } from "../../protocol/arrow-stream.js";
import { Marker, OperatorMarker } from "../../protocol/markers.js";
import { encodeInt } from "../../protocol/wire-writer.js";
import type { StructField } from "../../types/data-type.js";
import { WireState, type StatusFile } from "../status-file.js";
import type { TaskOutput } from "../task.js";
import { ConnectionClosed, type Connection } from "./connection.js";

// Small batches are gathered into one write, but never held long enough to slow a limit(1).
const FLUSH_BYTES = 64 * 1024;
const FLUSH_MILLISECONDS = 10;

/** Sends a task's batches as one Arrow stream, and then its ending. */
export class WireOutput implements TaskOutput {
  rowCount = 0;
  /** A batch that is larger, and has several rows, is sent in parts. */
  maxBatchBytes = Infinity;

  readonly #connection: Connection;
  readonly #status: StatusFile;
  #encoder: BatchEncoder | undefined;
  #isEnded = false;
  #unsent: Uint8Array[] = [];
  #unsentBytes = 0;
  #sentAt = performance.now();
  #writes = 0;

  constructor(connection: Connection, status: StatusFile) {
    this.#connection = connection;
    this.#status = status;
  }

  /**
   * The schema goes out before the first wait for input. Spark's socket holds a small write back
   * until its last is acknowledged, and with no reply to ride on, that takes Linux 40 ms.
   */
  open(fields: readonly StructField[], options: ArrowOptions): void {
    this.#encoder = batchEncoder(fields, options);
    this.#unsent.push(encodeInt(Marker.StartOfArrowStream), this.#encoder.schemaMessage);
  }

  write(batch: Batch): Promise<void> | undefined {
    // A function may still be running after its task has failed.
    if (this.#isEnded) return Promise.reject(new ConnectionClosed());
    const size = batch.columns.reduce((sum, column) => sum + byteSize(column), 0);
    if (size > this.maxBatchBytes && batch.rowCount > 1) return this.#writeHalves(batch);
    const chunks = (this.#encoder as BatchEncoder).encode(batch);
    this.rowCount += batch.rowCount;

    const bytes = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
    this.#unsentBytes += bytes;
    const isDue =
      this.#unsentBytes >= FLUSH_BYTES || performance.now() - this.#sentAt > FLUSH_MILLISECONDS;
    // What waits is copied, since it may be a view of an array that the function will refill.
    if (isDue) for (const chunk of chunks) this.#unsent.push(chunk);
    else this.#unsent.push(Buffer.concat(chunks, bytes));
    return isDue ? this.flush() : undefined;
  }

  /**
   * Tells our own operator that a batch of packed groups has been taken. One int is never half
   * sent, so the daemon can still speak for a worker that a large group gets killed here.
   */
  async askForMore(): Promise<void> {
    await this.flush();
    if (!this.#isEnded) await this.#connection.write([encodeInt(OperatorMarker.Taken)]);
  }

  flush(): Promise<void> | undefined {
    return this.#unsent.length === 0 ? undefined : this.#send();
  }

  /** Ends the Arrow stream if there is one, and sends `ending`. */
  end(ending: Uint8Array): Promise<void> {
    if (this.#encoder && !this.#isEnded) this.#unsent.push(END_OF_ARROW_STREAM);
    this.#unsent.push(ending);
    this.#isEnded = true;
    return this.#send();
  }

  async #writeHalves({ rowCount, columns }: Batch): Promise<void> {
    const middle = rowCount >>> 1;
    for (const [start, end] of [
      [0, middle],
      [middle, rowCount],
    ]) {
      const half = columns.map((column) => sliceColumn(column, start, end));
      await this.write({ rowCount: end - start, columns: half });
    }
  }

  async #send(): Promise<void> {
    const chunks = this.#unsent;
    this.#unsent = [];
    this.#unsentBytes = 0;
    this.#writes++;
    this.#status.set("wire", WireState.Closed);
    await this.#connection.write(chunks);
    this.#sentAt = performance.now();
    if (--this.#writes === 0 && !this.#isEnded) this.#status.set("wire", WireState.BetweenBatches);
  }
}
