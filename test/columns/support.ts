import assert from "node:assert/strict";
import { batchDecoder } from "../../src/columns/batch-decoder.js";
import { batchEncoder } from "../../src/columns/batch-encoder.js";
import { readColumn } from "../../src/columns/read/read-column.js";
import { writeColumn } from "../../src/columns/write/write-column.js";
import { readArrowStream } from "../../src/protocol/arrow-stream.js";
import { parseType } from "../../src/types/parse-ddl.js";
import { comparable } from "./comparable.js";

export const OPTIONS = { largeVarTypes: false, timeZone: "UTC" };

export function write(ddl, values, options = OPTIONS) {
  return writeColumn(parseType(ddl), values, options);
}

export function read(column) {
  return Array.from(readColumn(column));
}

/** An IPC stream of one batch of one column. */
export function encode(column, options = OPTIONS) {
  const encoder = batchEncoder([{ name: "v", type: column.type, nullable: true }], options);
  const batch = { rowCount: column.length, columns: [column] };
  return Buffer.concat([encoder.schemaMessage, ...encoder.encode(batch)]);
}

export function decode(stream) {
  const [schema, ...batches] = readArrowStream(Buffer.from(stream));
  const decoder = batchDecoder(schema);
  return { fields: decoder.fields, batches: batches.map((batch) => decoder.decode(batch)) };
}

/** The values of a column once it has crossed the wire. */
export function sent(column, options = OPTIONS) {
  return read(decode(encode(column, options)).batches[0].columns[0]);
}

export function assertSame(actual, expected) {
  assert.deepEqual(comparable(actual), comparable(expected));
}

/** Like `t.strictSame`, but tells -0 from 0 and sees microseconds. */
export function same(t, actual, expected, message = "same values") {
  t.doesNotThrow(() => assertSame(actual, expected), message);
}
