import type { ArrowMessage } from "./arrow-message.js";
import { ByteQueue } from "./byte-queue.js";
import { protocolError, withinLimit } from "./limits.js";
import { parseWhole, type Parser } from "./wire-reader.js";

/** Each message starts with this int and its metadata's length. A length of 0 ends the stream. */
const CONTINUATION = -1;
const PREFIX_BYTES = 8;

export const END_OF_ARROW_STREAM: Uint8Array = Uint8Array.of(255, 255, 255, 255, 0, 0, 0, 0);

// Positions in the vtable of the `Message` flatbuffer, and its `MessageHeader` union.
const HEADER_TYPE_SLOT = 6;
const BODY_LENGTH_SLOT = 10;
const KINDS: Partial<Record<number, ArrowMessage["kind"]>> = { 1: "schema", 3: "batch" };

/**
 * The next message, or undefined at the stream's end. `admit` sees a body's size before the body
 * is buffered, and may throw.
 */
export function* readArrowMessage(
  queue: ByteQueue,
  admit?: (bodyBytes: number) => void,
): Parser<ArrowMessage | undefined> {
  while (queue.length < PREFIX_BYTES) yield PREFIX_BYTES;
  if (queue.peekInt32LE(0) !== CONTINUATION) {
    throw protocolError("an Arrow message does not start with the continuation marker");
  }
  const metadataBytes = withinLimit(queue.peekInt32LE(4), "bytes of Arrow metadata");
  queue.skip(PREFIX_BYTES);
  if (metadataBytes === 0) return undefined;

  while (queue.length < metadataBytes) yield metadataBytes;
  const metadata = queue.take(metadataBytes, 1);
  const { kind, bodyBytes } = readEnvelope(metadata);
  admit?.(bodyBytes);
  while (queue.length < bodyBytes) yield bodyBytes;
  return { kind, metadata, body: queue.take(bodyBytes) };
}

/** The messages in `bytes`, up to the end-of-stream marker or the last byte. */
export function readArrowStream(bytes: Uint8Array): ArrowMessage[] {
  const queue = new ByteQueue();
  queue.push(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const messages: ArrowMessage[] = [];
  while (queue.length > 0) {
    const message = parseWhole(readArrowMessage(queue));
    if (!message) break;
    messages.push(message);
  }
  return messages;
}

/** A message as it was on the wire. */
export function frameArrowMessage({ metadata, body }: ArrowMessage): Uint8Array[] {
  const prefix = Buffer.alloc(PREFIX_BYTES);
  prefix.writeInt32LE(CONTINUATION, 0);
  prefix.writeInt32LE(metadata.length, 4);
  return [prefix, metadata, body];
}

function readEnvelope(metadata: Buffer): { kind: ArrowMessage["kind"]; bodyBytes: number } {
  let headerType: number;
  let bodyBytes: number;
  try {
    const typeAt = fieldPosition(metadata, HEADER_TYPE_SLOT);
    const lengthAt = fieldPosition(metadata, BODY_LENGTH_SLOT);
    headerType = typeAt && metadata.readUInt8(typeAt);
    bodyBytes =
      lengthAt && metadata.readUInt32LE(lengthAt) + metadata.readInt32LE(lengthAt + 4) * 2 ** 32;
  } catch {
    throw protocolError("an Arrow message's metadata points outside itself");
  }
  const kind = KINDS[headerType];
  if (!kind) throw protocolError(`expected an Arrow schema or batch, got message ${headerType}`);
  return { kind, bodyBytes: withinLimit(bodyBytes, "bytes in an Arrow batch") };
}

/** Where a field of the root table is, or 0 if it has its default value. */
function fieldPosition(flatbuffer: Buffer, slot: number): number {
  const table = flatbuffer.readUInt32LE(0);
  const vtable = table - flatbuffer.readInt32LE(table);
  const offset = slot < flatbuffer.readUInt16LE(vtable) && flatbuffer.readUInt16LE(vtable + slot);
  return offset ? table + offset : 0;
}
