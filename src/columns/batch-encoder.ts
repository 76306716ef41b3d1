import { Message, Schema } from "apache-arrow";
import { frameArrowMessage } from "../protocol/arrow-stream.js";
import type { StructField } from "../types/data-type.js";
import { toArrowField } from "./arrow/arrow-field.js";
import type { ArrowOptions, Batch } from "./batch.js";
import { NO_BYTES, padded } from "./bytes.js";
import { writeBatch } from "./ipc/write-batch.js";

/** Gives framed Arrow IPC messages, ready for a socket. */
export interface BatchEncoder {
  readonly schemaMessage: Uint8Array;
  /** The chunks may share memory with the batch, which must not change until they are sent. */
  encode(batch: Batch): Uint8Array[];
}

export function batchEncoder(fields: readonly StructField[], options: ArrowOptions): BatchEncoder {
  const schema = new Schema(fields.map((field) => toArrowField(field, options)));
  const flatbuffer = Message.encode(Message.from(schema));
  const metadata = Buffer.concat([flatbuffer], padded(flatbuffer.length));
  const framed = frameArrowMessage({ kind: "schema", metadata, body: NO_BYTES });
  return { schemaMessage: Buffer.concat(framed), encode: writeBatch };
}
