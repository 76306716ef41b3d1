import type { Batch } from "../../columns/batch.js";
import { bufferOf } from "../../columns/bytes.js";
import { readRows } from "../../columns/read/read-rows.js";
import { sliceColumn } from "../../columns/slice-column.js";
import { protocolError } from "../../protocol/limits.js";
import { unpickleState } from "../../protocol/state-pickle.js";
import type { StructField } from "../../types/data-type.js";
import type { SideOffsets } from "../kinds/side-offsets.js";
import type { KeyClock } from "./key-state.js";

type Row = Record<string, unknown>;

/** Spark's `GroupStateImpl`, of which the rest goes back as it came. */
export interface StateProperties {
  readonly batchProcessingTimeMs: number;
  readonly eventTimeWatermarkMs: number;
  readonly watermarkPresent: boolean;
  readonly hasTimedOut: boolean;
}

/** One key, with its rows in this micro-batch and what Spark has stored for it. */
export interface StreamKey {
  readonly key: Row;
  readonly rows: Row[];
  readonly stored: Buffer | undefined;
  readonly clock: KeyClock;
  readonly properties: StateProperties;
  /** The key as the state store knows it. */
  readonly storeKey: Uint8Array;
}

/** The first rows of a batch's last column each describe a run of the other columns' rows. */
interface Chunk {
  readonly properties: string;
  readonly keyRowAsUnsafe: Uint8Array;
  readonly object: Uint8Array | null;
  readonly startOffset: number;
  readonly numRows: number;
  readonly isLastChunk: boolean;
}

/** Cuts the batches of a stateful task into keys. A key's rows may span batches. */
export class KeyReader {
  #earlierRows: Row[][] = [];

  constructor(private readonly offsets: SideOffsets) {}

  /** The keys that end in this batch. */
  *read(fields: readonly StructField[], batch: Batch): Generator<StreamKey> {
    const { keys, values } = this.offsets;
    const chunks = readChunks(batch);
    const [keyFields, keyColumns] = [keys.fields(fields), keys.columns(batch)];
    // A key is read apart from its rows, since the function may change either.
    const keyRows = readRows(keyFields, keyColumns, batch.rowCount);
    // The plan has the keys in front of the stream's own columns.
    const rows = readRows(
      values.fields(fields).slice(keyFields.length),
      values.columns(batch).slice(keyFields.length),
      batch.rowCount,
    );
    for (const chunk of chunks) {
      const { startOffset: start, numRows, isLastChunk, object } = chunk;
      const parts = this.#earlierRows;
      parts.push(rows.slice(start, start + numRows));
      if (!isLastChunk) continue;
      this.#earlierRows = [];
      const properties = parseProperties(chunk.properties);
      const { hasTimedOut, watermarkPresent, eventTimeWatermarkMs } = properties;
      yield {
        key: keyRows[start],
        // A key that has timed out comes with one row of nulls.
        rows: hasTimedOut ? [] : parts.length === 1 ? parts[0] : parts.flat(),
        stored: object ? unpickleState(bufferOf(object)) : undefined,
        clock: {
          hasTimedOut,
          batchTime: properties.batchProcessingTimeMs,
          watermark: watermarkPresent ? eventTimeWatermarkMs : undefined,
        },
        properties,
        storeKey: chunk.keyRowAsUnsafe,
      };
    }
  }
}

const CHUNK_KINDS = "string,binary,binary,int,int,boolean";

function readChunks({ columns, rowCount }: Batch): Chunk[] {
  const column = columns.at(-1);
  const fields = column?.type.kind === "struct" ? column.type.fields : [];
  if (!column || fields.map(({ type }) => type.kind).join() !== CHUNK_KINDS) {
    throw protocolError("a stateful task's last column is not its keys' state");
  }
  const count = rowCount - column.nullCount;
  const chunks = readRows(
    fields,
    sliceColumn(column, 0, count).children,
    count,
  ) as unknown as Chunk[];
  const fits = ({ startOffset, numRows, isLastChunk }: Chunk): boolean =>
    startOffset >= 0 && numRows >= Number(isLastChunk) && startOffset + numRows <= rowCount;
  if (!chunks.every(fits)) throw protocolError("a key's rows lie outside their batch");
  return chunks;
}

function parseProperties(json: string): StateProperties {
  try {
    const properties = JSON.parse(json) as StateProperties;
    if (typeof properties.hasTimedOut === "boolean") return properties;
  } catch {
    // Refused below.
  }
  throw protocolError("a key's state has no properties");
}
