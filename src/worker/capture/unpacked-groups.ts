import { batchDecoder } from "../../columns/batch-decoder.js";
import { batchEncoder } from "../../columns/batch-encoder.js";
import type { ArrowOptions, Batch } from "../../columns/batch.js";
import { mergeSmallColumns } from "../../columns/concat-columns.js";
import { writeBatch } from "../../columns/ipc/write-batch.js";
import type { ArrowMessage } from "../../protocol/arrow-message.js";
import {
  END_OF_ARROW_STREAM,
  frameArrowMessage,
  readArrowStream,
} from "../../protocol/arrow-stream.js";
import type { StructField } from "../../types/data-type.js";
import type { InputRecorder } from "./input-recorder.js";

/** Records packed groups in Spark's own form, so that a capture is the same under any operator. */
export class UnpackedGroups {
  readonly #schemas = new Map<readonly StructField[], ArrowMessage>();

  constructor(
    private readonly input: InputRecorder,
    private readonly options: ArrowOptions,
  ) {}

  onSide(fields: readonly StructField[]): void {
    const schema =
      this.#schemas.get(fields) ?? toMessage([batchEncoder(fields, this.options).schemaMessage]);
    this.#schemas.set(fields, schema);
    this.input.record(schema);
  }

  onRows(batch: Batch): void {
    this.input.record(toMessage(writeBatch(batch)));
  }

  /** As the lines before 4.1 send groups: each is one batch of a shared stream. */
  toSharedStream(): Buffer {
    const groups = this.input.streams.filter(({ batches }) => batches.length > 0);
    const parts = groups.flatMap(({ schema, batches }, index) => {
      const decoded = batches.map((message) => batchDecoder(schema).decode(message));
      const columns = decoded[0].columns.map(
        (_, at) =>
          mergeSmallColumns(
            decoded.map((batch) => batch.columns[at]),
            Infinity,
          )[0],
      );
      const rowCount = decoded.reduce((sum, batch) => sum + batch.rowCount, 0);
      return [
        ...(index === 0 ? frameArrowMessage(schema) : []),
        ...writeBatch({ rowCount, columns }),
      ];
    });
    return Buffer.concat([...parts, END_OF_ARROW_STREAM]);
  }
}

function toMessage(chunks: readonly Uint8Array[]): ArrowMessage {
  return readArrowStream(Buffer.concat(chunks))[0];
}
