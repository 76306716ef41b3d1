import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { batchEncoder } from "../../src/columns/batch-encoder.js";
import { writeRowBatches } from "../../src/columns/write/write-rows.js";
import { END_OF_ARROW_STREAM } from "../../src/protocol/arrow-stream.js";
import { ByteQueue } from "../../src/protocol/byte-queue.js";
import { EvalType } from "../../src/protocol/eval-types.js";
import { Marker } from "../../src/protocol/markers.js";
import { layoutFor } from "../../src/protocol/spark-lines.js";
import { readTaskPreamble } from "../../src/protocol/task-preamble.js";
import { parseWhole } from "../../src/protocol/wire-reader.js";
import { encodeBlob, encodeInt, encodeLong } from "../../src/protocol/wire-writer.js";
import { parseSchema } from "../../src/types/parse-ddl.js";
import { GROUP_ROWS } from "../rows.js";
import { SPARK_LINE, toCommand } from "../to-command.js";

const OPTIONS = { largeVarTypes: false, timeZone: "UTC" };
const RECORDINGS = new URL(`../../test/fixtures/wire/${SPARK_LINE}.json.gz`, import.meta.url);
/** The header's marker and length. */
const FRAME_BYTES = 8;
/** The first of two columns is the key, and both are in the rows. */
const GROUP_OFFSETS = [4, 1, 0, 0, 1];

export interface Replayed {
  readonly f: unknown;
  readonly schema: string;
  readonly row: (id: number) => Record<string, unknown>;
}

/** A task as Spark sends it. `rows` may be repeated any number of times. */
export interface TaskBytes {
  readonly start: Buffer;
  readonly rows: Buffer;
  readonly end: Buffer;
}

/** A task that real Spark sent, with another function and other rows put in. */
export function taskBytes({ f, schema, row }: Replayed, rowCount: number): TaskBytes {
  const { command, evalType } = toCommand("replayed", f);
  const type = parseSchema(schema);
  const encoder = batchEncoder(type.fields, OPTIONS);
  const batch = (first: number, length: number): Uint8Array[] => {
    const rows = Array.from({ length }, (_, index) => row(first + index));
    return [...writeRowBatches(type, rows, OPTIONS)].flatMap((piece) => encoder.encode(piece));
  };
  const end = encodeInt(Marker.EndOfStream);

  if (evalType !== EvalType.Group) {
    const offsets = [...type.fields.keys()];
    return {
      start: Buffer.concat([header(evalType, command, offsets), encoder.schemaMessage]),
      rows: Buffer.concat(batch(0, rowCount)),
      end: Buffer.concat([END_OF_ARROW_STREAM, end]),
    };
  }
  const groups = Array.from({ length: rowCount / GROUP_ROWS }, (_, group) => [
    ...[encodeInt(1), encoder.schemaMessage],
    ...[...batch(group * GROUP_ROWS, GROUP_ROWS), END_OF_ARROW_STREAM],
  ]);
  return {
    start: header(evalType, command, GROUP_OFFSETS),
    rows: Buffer.concat(groups.flat()),
    end: Buffer.concat([encodeInt(0), end]),
  };
}

function header(evalType: EvalType, command: Buffer, offsets: number[]): Buffer {
  const [none, one, unnamed] = [encodeInt(0), encodeInt(1), Buffer.of(0)];
  const content = Buffer.concat([
    recordedPreamble(),
    ...[encodeInt(evalType), none, none], // No settings.
    ...[one, encodeInt(offsets.length), ...offsets.flatMap((at) => [encodeInt(at), unnamed])],
    ...[one, encodeBlob(command), encodeLong(0)],
  ]);
  return Buffer.concat([encodeInt(Marker.StartOfHeader), encodeBlob(content)]);
}

function recordedPreamble(): Buffer {
  const json = gunzipSync(readFileSync(RECORDINGS)).toString();
  const sent = Buffer.from(
    (JSON.parse(json) as { scalar: { sent: string } }).scalar.sent,
    "base64",
  );
  const queue = new ByteQueue();
  queue.push(sent);
  parseWhole(readTaskPreamble(queue, layoutFor(SPARK_LINE)));
  return sent.subarray(FRAME_BYTES, sent.length - queue.length);
}
