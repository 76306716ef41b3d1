import type { Batch, ColumnData } from "../batch.js";
import { allocate, padded } from "../bytes.js";

// A batch's header is a flatbuffer of fixed shape, written here as 32-bit words: the framing, the
// Message table, the RecordBatch table, and then its vectors of nodes and of buffers.
// prettier-ignore
const HEADER = Int32Array.of(
  -1, 0,                                        // continuation marker, METADATA_LENGTH
  16,                                           // offset to the Message
  pair(12, 20), pair(16, 18), pair(4, 8),       // its vtable: sizes, then version, tag, header, body
  12, 28, 0, 0, pair(4, 3),                     // to vtable, to header, BODY_LENGTH, V5, RecordBatch
  pair(10, 20), pair(8, 4), pair(16, 0),        // its vtable: sizes, then length, nodes, buffers
  12, 16, 0, 0, 0,                              // to vtable, to nodes, ROW_COUNT, TO_BUFFERS
  0,                                            // NODE_COUNT
);
const METADATA_LENGTH = 1;
const BODY_LENGTH = 8;
const ROW_COUNT = 16;
const TO_BUFFERS = 18;
const NODE_COUNT = 19;
const PREFIX_BYTES = 8;
/** A node or a buffer is two 64-bit integers. */
const ITEM_WORDS = 4;

/** Up to this size, copying a body costs less than handing the socket many chunks. */
const MAX_COPIED_BYTES = 16 * 1024;
const PADDING = new Uint8Array(8);

/** One framed message. The chunks of a large one are the columns' own buffers. */
export function writeBatch(batch: Batch): Uint8Array[] {
  const nodes: ColumnData[] = [];
  const buffers: Uint8Array[] = [];
  flatten(batch.columns, nodes, buffers);
  let bodyBytes = 0;
  for (const buffer of buffers) bodyBytes += padded(buffer.length);

  // The count of buffers follows a word of padding, which keeps the buffers 8-byte aligned.
  const bufferCountAt = HEADER.length + nodes.length * ITEM_WORDS + 1;
  const headerBytes = 4 * (bufferCountAt + 1 + buffers.length * ITEM_WORDS);
  const isCopied = bodyBytes <= MAX_COPIED_BYTES;
  const first = allocate(Uint8Array, headerBytes + (isCopied ? bodyBytes : 0));
  const words = new Int32Array(first.buffer, first.byteOffset, headerBytes / 4);
  words.set(HEADER);
  words[METADATA_LENGTH] = headerBytes - PREFIX_BYTES;
  words[BODY_LENGTH] = bodyBytes;
  words[ROW_COUNT] = batch.rowCount;
  words[TO_BUFFERS] = 4 * (bufferCountAt - TO_BUFFERS);
  words[NODE_COUNT] = nodes.length;
  words[bufferCountAt] = buffers.length;

  let at = HEADER.length;
  for (const { length, nullCount } of nodes) {
    words[at] = length;
    words[at + 2] = nullCount;
    at += ITEM_WORDS;
  }

  const chunks: Uint8Array[] = [first];
  let offset = 0;
  at = bufferCountAt + 1;
  for (const buffer of buffers) {
    const { length } = buffer;
    words[at] = offset;
    words[at + 2] = length;
    at += ITEM_WORDS;
    if (length === 0) continue;
    if (isCopied) first.set(buffer, headerBytes + offset);
    else if (length % 8 === 0) chunks.push(buffer);
    else chunks.push(buffer, PADDING.subarray(length % 8));
    offset += padded(length);
  }
  return chunks;
}

/** Arrow lists columns depth first. */
function flatten(columns: readonly ColumnData[], nodes: ColumnData[], buffers: Uint8Array[]): void {
  for (const column of columns) {
    nodes.push(column);
    for (const buffer of column.buffers) buffers.push(buffer);
    flatten(column.children, nodes, buffers);
  }
}

/** Two 16-bit values in one word. */
function pair(first: number, second: number): number {
  return first | (second << 16);
}
