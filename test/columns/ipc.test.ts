import assert from "node:assert/strict";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import t from "tap";
import { batchDecoder } from "../../src/columns/batch-decoder.js";
import { batchEncoder } from "../../src/columns/batch-encoder.js";
import { readArrowStream } from "../../src/protocol/arrow-stream.js";
import { formatType } from "../../src/types/format-ddl.js";
import { parseSchema } from "../../src/types/parse-ddl.js";
import { arbitraryColumn } from "./arbitrary-value.js";
import { decode, encode, OPTIONS, read, same, sent, write } from "./support.js";

const message = (kind, header) => ({
  kind,
  metadata: arrow.Message.encode(arrow.Message.from(header)),
  body: new Uint8Array(0),
});
const schemaOf = (type) => message("schema", new arrow.Schema([new arrow.Field("v", type, true)]));

t.test("two columns of one name keep their types, and names keep every character", async (t) => {
  const { fields } = parseSchema("id int not null, id array<string>, `\ufeffid` time(9)");
  const decoded = decode(batchEncoder(fields, OPTIONS).schemaMessage).fields;
  t.strictSame(decoded, fields);
});

t.test("the schema follows the session's settings", async (t) => {
  const { fields } = parseSchema("a string, b binary, c timestamp, d timestamp_ntz");
  const encoder = batchEncoder(fields, { largeVarTypes: true, timeZone: "Asia/Tokyo" });
  const { schema } = arrow.tableFromIPC(encoder.schemaMessage);
  t.strictSame(
    schema.fields.map(({ type }) => String(type)),
    ["LargeUtf8", "LargeBinary", "Timestamp<MICROSECOND, Asia/Tokyo>", "Timestamp<MICROSECOND>"],
  );
});

t.test("equal schemas share a decoder, which copies no values", async (t) => {
  const [schema, batch] = readArrowStream(encode(write("double", [1, 2])));
  const [again] = readArrowStream(encode(write("double", [3])));
  t.equal(batchDecoder(again), batchDecoder(schema));
  t.not(batchDecoder(schemaOf(new arrow.Int64())), batchDecoder(schema));
  const [column] = batchDecoder(schema).decode(batch).columns;
  batch.body.fill(0);
  same(t, read(column), [0, 0]);
});

t.test("a large batch goes out as its own buffers, padded", async (t) => {
  const values = Array.from({ length: 10_001 }, (_, row) => (row % 7 ? `${row}` : null));
  const column = write("string", values);
  const chunks = batchEncoder([], OPTIONS).encode({ rowCount: values.length, columns: [column] });
  t.ok(chunks.includes(column.buffers[2]));
  same(t, sent(column), values);
});

t.test("the deepest type that DDL allows can cross", async (t) => {
  const ddl = `${"map<int,".repeat(200)}int${">".repeat(200)}`;
  const value = Array.from({ length: 200 }).reduce((inner) => new Map([[1, inner]]), 1);
  const { fields, batches } = decode(encode(write(ddl, [value])));
  t.equal(formatType(fields[0].type), ddl);
  same(t, read(batches[0].columns[0]), [value]);
});

t.test("a type with no JavaScript value is refused by name", async (t) => {
  const marks = new Map([["SPARK::timestampNanos::struct", "true"]]);
  const micros = new arrow.Field("epochMicros", new arrow.Int64(), false, marks);
  const refused = [
    [new arrow.Struct([micros]), "nanosecond timestamp"],
    [new arrow.TimestampNanosecond(), "nanosecond timestamp_ntz"],
    [new arrow.Uint8(), "Arrow Uint8"],
    [new arrow.Float16(), "Arrow Float16"],
    [new arrow.Decimal(2, 50, 256), "Arrow Decimal256"],
    [new arrow.FixedSizeList(2, micros), "Arrow FixedSizeList"],
    [new arrow.Dictionary(new arrow.Utf8(), new arrow.Int32()), "Arrow Dictionary"],
  ];
  for (const [type, name] of refused) {
    const expected = { code: "ERR_UNSUPPORTED_TYPE", message: `${name}, found in the field "v"` };
    t.throws(() => batchDecoder(schemaOf(type)), expected, name);
  }
});

t.test("a compressed batch is refused, naming the setting", async (t) => {
  const { LZ4_FRAME } = arrow.CompressionType;
  const lz4Frame = Uint8Array.of(0x04, 0x22, 0x4d, 0x18, 0x60, 0x40, 0x82, 0, 0, 0, 0);
  arrow.compressionRegistry.set(LZ4_FRAME, { encode: () => lz4Frame });
  const table = arrow.tableFromArrays({ v: new Int32Array(100) });
  t.throws(() => decode(arrow.tableToIPC(table, "stream", LZ4_FRAME)), {
    code: "ERR_UNSUPPORTED_SETTING",
    message: "spark.sql.execution.arrow.compression.codec",
  });
});

t.test("limits", async (t) => {
  const refused = (message) => ({ code: "ERR_PROTOCOL", message });
  const deep = Array.from({ length: 500 }).reduce(
    (inner) => new arrow.List(new arrow.Field("element", inner)),
    new arrow.Int32(),
  );
  t.throws(() => batchDecoder(schemaOf(deep)), refused(/more than 200 deep/));
  const voids = { ...write("void", []), length: 2 ** 30, nullCount: 2 ** 30 };
  t.throws(() => sent(voids), refused(/the limit is 10000000/));
  t.throws(() => sent({ ...write("int", [1]), length: 3 }), refused(/4 bytes and needs 12/));

  const text = write("string", ["ab", "c"]);
  for (const offsets of [Int32Array.of(0, 2, 1), Int32Array.of(0, 2, 9), Int32Array.of(-1, 2, 3)]) {
    const buffers = text.buffers.with(1, new Uint8Array(offsets.buffer));
    t.throws(() => sent({ ...text, buffers }), refused(/offsets/));
  }
});

t.test("corrupt messages give values or one of our errors", async (t) => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 127, 128, 255));
  const change = fc.tuple(fc.nat(2), fc.nat(), fc.option(byte, { freq: 10 }));
  const damage = fc.array(fc.array(change, { minLength: 1, maxLength: 3 }), { minLength: 20 });
  const outcomes = new Set();
  const property = fc.property(arbitraryColumn(), fc.noBias(damage), (sample, attempts) => {
    const [schema, batch] = readArrowStream(encode(write(formatType(sample.type), sample.values)));
    for (const changes of attempts) {
      const parts = [schema.metadata, batch.metadata, batch.body].map((all) => new Uint8Array(all));
      for (const [part, at, value] of changes) {
        const position = at % (parts[part].length || 1);
        if (value === null) parts[part] = parts[part].subarray(0, position);
        else parts[part][position] = value;
      }
      try {
        const decoder = batchDecoder({ ...schema, metadata: parts[0] });
        decoder.decode({ kind: "batch", metadata: parts[1], body: parts[2] }).columns.forEach(read);
        outcomes.add("values");
      } catch (error) {
        assert.equal(error.name, "SparkNodeError", error.stack);
        outcomes.add(error.code);
      }
    }
  });
  const numRuns = Number(process.env.RUNS ?? 300);
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns, includeErrorInReport: true }));
  t.ok(outcomes.has("values") && outcomes.has("ERR_PROTOCOL"));
});
