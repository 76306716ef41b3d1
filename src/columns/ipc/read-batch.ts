import type { ArrowMessage } from "../../protocol/arrow-message.js";
import { protocolError } from "../../protocol/limits.js";
import { SparkNodeError } from "../../errors.js";
import type { Batch, ColumnData } from "../batch.js";
import { bitmapBytes } from "../bits.js";
import { NO_BYTES } from "../bytes.js";
import { LAYOUTS } from "../layout.js";
import { areOffsetsSound, decodeOffsets } from "../offsets.js";
import { Flatbuffer } from "./flatbuffer.js";
import type { SchemaNode } from "./read-schema.js";

// Slots of the RecordBatch table in Arrow's Message.fbs. A node is a length and a null count, and
// a buffer is an offset and a length: two 64-bit integers each.
const RecordBatch = { length: 0, nodes: 1, buffers: 2, compression: 3 };
const PAIR_BYTES = 16;

/** A value takes at least a bit of the body, except that voids and rows of no columns take none. */
const MAX_BODILESS_VALUES = 10_000_000;

const NO_CHILDREN: readonly ColumnData[] = [];

/** Gives views of the message's body, once every length and offset is known to lie within it. */
export function readBatch(schema: readonly SchemaNode[], message: ArrowMessage): Batch {
  const reader = new BatchReader(message);
  const columns = reader.columns(schema, reader.rowCount);
  reader.expectEnd();
  return { rowCount: reader.rowCount, columns };
}

class BatchReader {
  readonly rowCount: number;
  readonly #flatbuffer: Flatbuffer;
  readonly #body: ArrayBufferLike;
  readonly #bodyStart: number;
  readonly #bodyLength: number;
  readonly #nodesEnd: number;
  readonly #buffersEnd: number;
  #nextNode: number;
  #nextBuffer: number;
  /** Buffers may not overlap, or a small body could stand for a huge batch. */
  #bodyUsed = 0;

  constructor({ metadata, body }: ArrowMessage) {
    const flatbuffer = (this.#flatbuffer = new Flatbuffer(metadata));
    const header = flatbuffer.messageHeader();
    if (flatbuffer.field(header, RecordBatch.compression) !== 0) throw compressionRefused();
    this.#body = body.buffer;
    this.#bodyStart = body.byteOffset;
    this.#bodyLength = body.length;

    const nodes = flatbuffer.reference(header, RecordBatch.nodes);
    this.#nextNode = nodes + 4;
    this.#nodesEnd = this.#nextNode + flatbuffer.count(nodes, PAIR_BYTES) * PAIR_BYTES;
    const buffers = flatbuffer.reference(header, RecordBatch.buffers);
    this.#nextBuffer = buffers + 4;
    this.#buffersEnd = this.#nextBuffer + flatbuffer.count(buffers, PAIR_BYTES) * PAIR_BYTES;
    const length = flatbuffer.field(header, RecordBatch.length);
    this.rowCount = length === 0 ? 0 : this.#valueCount(length);
  }

  columns(nodes: readonly SchemaNode[], length: number): ColumnData[] {
    const columns = new Array<ColumnData>(nodes.length);
    for (let index = 0; index < nodes.length; index++) {
      columns[index] = this.#column(nodes[index]);
      if (columns[index].length !== length) {
        throw protocolError(`a column has ${columns[index].length} values for ${length} rows`);
      }
    }
    return columns;
  }

  expectEnd(): void {
    if (this.#nextNode !== this.#nodesEnd || this.#nextBuffer !== this.#buffersEnd) {
      throw protocolError("an Arrow batch has more columns than its schema");
    }
  }

  #column(node: SchemaNode): ColumnData {
    if (this.#nextNode === this.#nodesEnd) throw fewerColumns();
    const position = this.#nextNode;
    this.#nextNode += PAIR_BYTES;
    const length = this.#valueCount(position);
    const { large } = node;
    const { type } = node.field;
    const layout = LAYOUTS[type.kind];
    let children = NO_CHILDREN;
    if (layout === "none") return { type, length, nullCount: length, buffers: [], children, large };

    const nullCount = this.#flatbuffer.size(position + 8);
    if (nullCount > length) throw protocolError(`${nullCount} of ${length} values are null`);
    const validity = this.#buffer(nullCount === 0 ? 0 : bitmapBytes(length));
    let buffers: Uint8Array[];
    if (typeof layout === "number") {
      buffers = [validity, this.#buffer(length * layout)];
    } else if (layout === "bits") {
      buffers = [validity, this.#buffer(bitmapBytes(length))];
    } else if (layout === "struct") {
      buffers = [validity];
      children = this.columns(node.children, length);
    } else {
      const offsets = this.#offsets(length, large ? 8 : 4);
      buffers = layout === "bytes" ? [validity, offsets, this.#buffer()] : [validity, offsets];
      if (layout === "list") children = [this.#column(node.children[0])];
      const limit = layout === "list" ? children[0].length : buffers[2].length;
      if (!areOffsetsSound(decodeOffsets(offsets, large), limit)) {
        throw protocolError("a column's offsets are out of order or past its values");
      }
    }
    return { type, length, nullCount, buffers, children, large };
  }

  #offsets(length: number, width: number): Uint8Array {
    if (length > 0) return this.#buffer((length + 1) * width);
    // Arrow's Java library may leave out the one offset of an empty column.
    this.#buffer(0);
    return new Uint8Array(width);
  }

  /** The first `size` bytes of the next buffer, or all of it. */
  #buffer(size?: number): Uint8Array {
    if (this.#nextBuffer === this.#buffersEnd) throw fewerColumns();
    const start = this.#flatbuffer.size(this.#nextBuffer);
    const length = this.#flatbuffer.size(this.#nextBuffer + 8);
    this.#nextBuffer += PAIR_BYTES;
    size ??= length;
    if (size === 0) return NO_BYTES;
    if (size > length) throw protocolError(`a buffer has ${length} bytes and needs ${size}`);
    if (start < this.#bodyUsed || start % 8 !== 0 || start + length > this.#bodyLength) {
      throw protocolError("a buffer is misplaced in its Arrow batch");
    }
    this.#bodyUsed = start + length;
    return new Uint8Array(this.#body, this.#bodyStart + start, size);
  }

  #valueCount(position: number): number {
    const count = this.#flatbuffer.size(position);
    const limit = Math.max(MAX_BODILESS_VALUES, 8 * this.#bodyLength);
    if (count <= limit) return count;
    throw protocolError(
      `a batch of ${this.#bodyLength} bytes claims ${count} values, and the limit is ${limit} ` +
        "(spark.sql.execution.arrow.maxRecordsPerBatch sets a batch's rows)",
    );
  }
}

function fewerColumns(): SparkNodeError {
  return protocolError("an Arrow batch has fewer columns than its schema");
}

function compressionRefused(): SparkNodeError {
  return new SparkNodeError(
    "ERR_UNSUPPORTED_SETTING",
    "Spark sent a compressed Arrow batch, which spark-node does not read. " +
      "Set spark.sql.execution.arrow.compression.codec to none.",
  );
}
