import type { ArrowMessage } from "../protocol/arrow-message.js";
import { protocolError } from "../protocol/limits.js";
import type { StructField } from "../types/data-type.js";
import type { Batch } from "./batch.js";
import { readBatch } from "./ipc/read-batch.js";
import { readSchema } from "./ipc/read-schema.js";

export interface BatchDecoder {
  readonly fields: readonly StructField[];
  /** The batch's buffers are views of the message's body. */
  decode(message: ArrowMessage): Batch;
}

// Spark may start a new stream, with the same schema, for each group.
const MAX_RECENT = 8;
const recent: { readonly metadata: Uint8Array; readonly decoder: BatchDecoder }[] = [];

/** The decoder for the batches that follow a schema message. Equal schemas share one. */
export function batchDecoder(schema: ArrowMessage): BatchDecoder {
  expectKind(schema, "schema");
  for (const { metadata, decoder } of recent) {
    if (Buffer.compare(metadata, schema.metadata) === 0) return decoder;
  }
  const nodes = readSchema(schema.metadata);
  const decoder: BatchDecoder = {
    fields: nodes.map(({ field }) => field),
    decode(message) {
      expectKind(message, "batch");
      return readBatch(nodes, message);
    },
  };
  if (recent.unshift({ metadata: new Uint8Array(schema.metadata), decoder }) > MAX_RECENT) {
    recent.pop();
  }
  return decoder;
}

function expectKind({ kind }: ArrowMessage, expected: ArrowMessage["kind"]): void {
  if (kind !== expected) throw protocolError(`expected an Arrow ${expected}, got a ${kind}`);
}
