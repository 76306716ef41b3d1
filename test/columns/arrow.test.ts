import { createRequire } from "node:module";
import { RecordBatch, Vector } from "apache-arrow";
import t from "tap";
import { fromRecordBatch, fromVector } from "../../src/columns/arrow/from-arrow.js";
import { toRecordBatch, toVector } from "../../src/columns/arrow/to-arrow.js";
import { parseSchema, parseType } from "../../src/types/parse-ddl.js";
import { Timestamp } from "../../src/types/timestamp.js";
import { OPTIONS, same, sent, write } from "./support.js";

// The CommonJS build is a second copy, with classes of its own, as a user's would be.
const arrow = createRequire(import.meta.url)("apache-arrow");
const { makeVector, vectorFromArray } = arrow;

const convert = (ddl, result, maxBytes) => fromVector(parseType(ddl), result, OPTIONS, maxBytes);
const valuesOf = (ddl, result) => convert(ddl, result).flatMap((column) => sent(column));
const longs = (type, ...values) => makeVector({ type, data: BigInt64Array.from(values) });
const vectorOf = (ddl, values) => toVector(write(ddl, values));
const item = (type) => new arrow.Field("item", type, true);

t.test("vectors and record batches are made over the same memory", async (t) => {
  const column = write("double", [1.5, null]);
  const vector = toVector(column);
  t.ok(vector instanceof Vector);
  t.strictSame([...vector], [1.5, null]);
  const [back] = convert("double", vector);
  vector.set(0, 2.5);
  same(t, [sent(column), sent(back)], Array(2).fill([2.5, null]));

  const { fields } = parseSchema("id int, id string, at timestamp");
  const columns = [write("int", [1]), write("string", ["x"]), write("timestamp", [new Date(5)])];
  const batch = toRecordBatch(fields, { rowCount: 1, columns }, "Asia/Tokyo");
  t.ok(batch instanceof RecordBatch);
  t.equal(batch.schema.fields.join(), "id: Int32,id: Utf8,at: Timestamp<MICROSECOND, Asia/Tokyo>");
  t.strictSame(
    [0, 1, 2].map((index) => batch.getChildAt(index).get(0)),
    [1, "x", 5],
  );
});

t.test("whoever built a result, and however, it is converted exactly", async (t) => {
  t.not(arrow.Vector, Vector, "the builder is another copy");
  const cases = [
    ["int", [1, null], [1, null]],
    ["double", Float32Array.of(1.5), [1.5]],
    ["string", vectorFromArray(["a", null, "b", "a"]).slice(1), [null, "b", "a"]],
    ["string", vectorFromArray(["a", "é"], new arrow.LargeUtf8()).slice(1), ["é"]],
    ["string", vectorFromArray(["a", null], new arrow.Utf8View()), ["a", null]],
    ["char(2)", vectorFromArray(["a"], new arrow.Utf8()), ["a "]],
    ["int", vectorFromArray([1, null, -3]), [1, null, -3]],
    ["bigint", makeVector(Float64Array.of(2 ** 60)), [2n ** 60n]],
    ["double", makeVector(BigInt64Array.of(2n ** 60n)), [2 ** 60]],
    ["float", vectorFromArray([0.5, NaN]), [0.5, NaN]],
    ["int", vectorFromArray([null, null]), [null, null]],
    ["decimal(5,1)", vectorOf("decimal(10,2)", ["-1.25"]), ["-1.3"]],
    ["timestamp", vectorFromArray([new Date(-1)]), [Timestamp.fromEpochMicros(-1000n)]],
    ["timestamp", longs(new arrow.TimestampNanosecond(), -1000n), [Timestamp.fromEpochMicros(-1n)]],
    ["timestamp_ntz", longs(new arrow.TimestampSecond(), 61n), ["1970-01-01T00:01:01"]],
    ["date", longs(new arrow.DateMillisecond(), 86_400_000n), ["1970-01-02"]],
    ["time", longs(new arrow.TimeMicrosecond(), 1n), ["00:00:00.000001"]],
    ["interval second", longs(new arrow.DurationSecond(), 2n), [2_000_000n]],
    ["array<int>", vectorFromArray([[1], [2, 3], null]).slice(1), [[2, 3], null]],
    [
      "array<int>",
      vectorFromArray([[1], [2]], new arrow.FixedSizeList(1, item(new arrow.Int8()))).slice(1),
      [[2]],
    ],
    ["a int, b string", vectorFromArray([{ b: "x", a: 1 }]), [{ a: 1, b: "x" }]],
    ["a int, b int", vectorOf("b int, a int", [{ a: 1, b: 2 }]), [{ a: 1, b: 2 }]],
    ["variant", vectorFromArray([{ a: [true] }]), [{ a: [true] }]],
  ];
  for (const [ddl, result, expected] of cases) same(t, valuesOf(ddl, result), expected, ddl);
});

t.test("what does not fit is refused, with its row", async (t) => {
  const entries = vectorOf("array<struct<key:int,value:int>>", [[], [{ key: 1 }, { key: 1 }]]);
  const repeatedKeys = entries.data[0].clone(vectorOf("map<int,int>", []).type);
  const cases = [
    ["int", vectorFromArray([1]).concat(vectorFromArray([1.9])), /1\.9/],
    ["int", makeVector(Uint32Array.of(0, 2 ** 31)), /2147483648/],
    ["double", makeVector(BigInt64Array.of(0n, 2n ** 53n + 1n)), /rounded/],
    ["float", vectorFromArray([0.5, 0.1]), /rounded/],
    ["double", vectorFromArray([null, "7"]), /"7"/],
    ["decimal(3,2)", vectorOf("decimal(10,2)", ["9.99", "-10"]), /-10\.00/],
    ["timestamp", longs(new arrow.TimestampNanosecond(), 0n, 1n), /only microseconds/],
    ["timestamp_ntz", vectorOf("timestamp", [null, new Date(0)]), /no zone/],
    ["a int not null", vectorOf("a int", [null, {}]), /at \.a .* not null/],
    ["a int", vectorOf("a int, c int", [null, {}]), /field c is not declared/],
    ["map<int,int>", new Vector([repeatedKeys]), /key twice/],
    ["bigint", longs(new arrow.DurationSecond(), 0n, 1n), /Duration/, 0],
    ["string", vectorOf("date", [null, "2020-01-01"]), /Date/],
  ];
  for (const [ddl, result, message, row = 1] of cases) {
    t.throws(() => convert(ddl, result), { code: "ERR_VALUE_MISMATCH", row, message }, ddl);
  }
  for (const result of [undefined, 5, "abc", { data: [] }]) {
    t.throws(() => convert("string", result), { message: /is not an apache-arrow Vector/ });
  }
  const short = makeVector({ type: new arrow.Int32(), length: 9, data: Int32Array.of(1) });
  t.throws(() => convert("int", short), { message: /do not hold the 9 values/ });
});

t.test("a large vector comes in pieces", async (t) => {
  const values = Array.from({ length: 100 }, (_, row) => row);
  const pieces = convert("int", makeVector(Int32Array.from(values)), 100);
  t.ok(pieces.length >= 4);
  same(
    t,
    pieces.flatMap((piece) => sent(piece)),
    values,
  );
});

t.test("a record batch's columns are matched by name", async (t) => {
  const table = arrow.tableFromArrays({ b: ["x", "y", "z"], a: Int32Array.of(1, 2, 3) });
  const columnsOf = (ddl, batch = table.batches[0].slice(1)) =>
    fromRecordBatch(parseSchema(ddl), batch, OPTIONS)[0].columns.map((column) => sent(column));
  same(t, columnsOf("a int, b string"), [
    [2, 3],
    ["y", "z"],
  ]);
  same(t, columnsOf("a long, b string", table)[0], [1n, 2n, 3n], "a table is its batches");
  t.throws(() => columnsOf("a int"), { message: /undeclared column b/ });
  t.throws(() => columnsOf("a int, b string, c int"), { message: /lacks the column c/ });
  t.throws(() => columnsOf("a int, b int"), { row: 0, column: 1, path: ".b" });
  t.throws(() => columnsOf("a int", { a: 1 }), { message: /is not an apache-arrow RecordBatch/ });
});

t.test("select gives the columns that it names", async (t) => {
  const { fields } = parseSchema("a int, b string, c int");
  const columns = [write("int", [1]), write("string", ["x"]), write("int", [3])];
  const batch = toRecordBatch(fields, { rowCount: 1, columns });
  const send = (selected) => fromRecordBatch(parseSchema("c int"), selected, OPTIONS)[0].columns;
  same(t, sent(send(batch.select(["c"]))[0]), [3]);
  const plain = new RecordBatch(batch.schema, batch.data);
  t.throws(() => send(plain.select(["c"])), { message: /Use selectAt\(\)/ });
});
