import * as arrow from "apache-arrow";
import Big from "big.js";
import Decimal from "decimal.js";
import fc from "fast-check";
import t from "tap";
import { writeBatches } from "../../src/columns/write/write-batches.js";
import { writeColumn } from "../../src/columns/write/write-column.js";
import { writeRowBatches } from "../../src/columns/write/write-rows.js";
import { parseSchema, parseType } from "../../src/types/parse-ddl.js";
import { Timestamp } from "../../src/types/timestamp.js";
import { encode, OPTIONS, read, same, sent, write } from "./support.js";

class Point {
  x = 1;
  get y() {
    return 2;
  }
}
const cycle = { items: [] };
cycle.items.push(cycle);
const nested = (depth) => Array.from({ length: depth }).reduce((inner) => [inner], 1);

/** Each row: a type, a value in another form than it arrives in, and what it becomes. */
const ACCEPTED = [
  ["int", undefined, null],
  ["int", -0, 0],
  ["tinyint", -128n, -128],
  ["bigint", -(2 ** 53) + 1, -(2n ** 53n) + 1n],
  ["float", 0.1, Math.fround(0.1)],
  ["decimal(5,2)", 1.005, "1.01"],
  ["decimal(5,2)", "-1.005", "-1.01"],
  ["decimal(5,2)", "1.00499", "1.00"],
  ["decimal(5,2)", "-0.001", "0.00"],
  ["decimal(5,2)", "0.005", "0.01"],
  ["decimal(5,2)", "99.995", "100.00"],
  ["decimal(5,2)", "+.5", "0.50"],
  ["decimal(5,2)", "0007.", "7.00"],
  ["decimal(5,2)", 12n, "12.00"],
  ["decimal(5,2)", "1e-999999999999", "0.00"],
  ["decimal(5,2)", "0e999999999999", "0.00"],
  ["decimal(30,2)", new Big("-12345678901234567890123.455"), "-12345678901234567890123.46"],
  ["decimal(30,2)", new Decimal("12345678901234567890123.45"), "12345678901234567890123.45"],
  ["decimal(38,0)", 1e21, "1000000000000000000000"],
  ["decimal(38,10)", 1e-7, "0.0000001000"],
  ["char(3)", "😀", "😀  "],
  ["varchar(2)", "😀b  ", "😀b"],
  ["string", "\ufeff\ufffd\0", "\ufeff\ufffd\0"],
  ["binary", Buffer.from("ab"), Uint8Array.of(97, 98)],
  ["date", new Date("2020-01-31"), "2020-01-31"],
  ["date", "+10000-01-01", "+010000-01-01"],
  ["date", "+5881580-07-11", "+5881580-07-11"],
  ["timestamp", new Date(-1), Timestamp.fromEpochMicros(-1000n)],
  ["timestamp", Object.assign(new Date(0), { epochMicros: 7n }), Timestamp.fromEpochMicros(7n)],
  ["timestamp_ntz", "2020-01-31 12:30", "2020-01-31T12:30:00"],
  ["timestamp_ntz", "2020-01-31T12:30:00.120000000", "2020-01-31T12:30:00.12"],
  ["timestamp_ntz", "+294247-01-10T04:00:54.775807", "+294247-01-10T04:00:54.775807"],
  ["timestamp_ntz", "-290308-12-21T19:59:05.224192", "-290308-12-21T19:59:05.224192"],
  ["time(1)", "01:02:03.500", "01:02:03.5"],
  ["interval year", 24n, 24],
  ["interval minute", 60_000_000, 60_000_000n],
  ["interval", { months: 1n, days: 2, microseconds: 3 }, { months: 1, days: 2, microseconds: 3n }],
  ["array<double>", Float32Array.of(1.5), [1.5]],
  ["array<int>", new Array(2), [null, null]],
  ["map<string,int>", { a: 1 }, new Map([["a", 1]])],
  ["a int, b string", { b: "x", a: 1 }, { a: 1, b: "x" }],
  ["a int, toString int, __proto__ int", {}, { a: null, toString: null, ["__proto__"]: null }],
  ["x int, y int", new Point(), { x: 1, y: 2 }],
  ["a string", /(?<a>.)/.exec("z").groups, { a: "z" }],
  ["variant", { a: undefined, b: 5n, c: Int8Array.of(1) }, { a: null, b: 5, c: [1] }],
  ["variant", nested(1000), nested(1000)],
];

/** Each row: a type, then values that do not fit it. */
const REFUSED = [
  ["void", 0],
  ["boolean", 1, "true"],
  ["tinyint", 128, -129n],
  ["smallint", 32768],
  ["int", "abc", 1.9, 2 ** 31, NaN, Infinity, true, 2n ** 64n],
  ["bigint", 2 ** 53, 0.5, 2n ** 63n, -(2n ** 63n) - 1n, "1"],
  ["float", 1e39, "1"],
  ["double", "7", 7n, new Number(7), Symbol("s")],
  ["decimal(2,1)", 100, "9.95", NaN, Infinity, "", ".", "1,5", " 1", "0x1", "1e999999999999", {}],
  [
    "decimal(38,0)",
    "1.2.3",
    "-",
    "1.00x",
    new Decimal(NaN),
    new Decimal("1e9000000000"),
    10n ** 38n,
  ],
  ["string", 7, ["a"], "\ud83d", "a\ude00b"],
  ["varchar(2)", "abc", "a  b", 1],
  ["char(1)", "ab"],
  ["binary", "ab", [1], new ArrayBuffer(1), new Int8Array(1)],
  ["date", "2023-02-29", "2020-13-01", "2020-12-32", "2020-1-1", "+5881580-07-12", 0],
  ["date", new Date(1), new Date(NaN), Timestamp.fromEpochMicros(1n), "2020-01-01T00:00"],
  ["timestamp", "2020-01-01T00:00:00Z", 0, new Date(NaN), new Timestamp(NaN)],
  ["timestamp_ntz", new Date(0), "2020-01-01T00:00:00Z", "2020-01-01T24:00:00", "2020-01-01"],
  ["timestamp_ntz", "2020-01-01T00:00:00.0000001", "+294247-01-10T04:00:54.775808"],
  ["time(3)", "12:00:00.0001", "12:60:00", 5],
  ["interval year", 13, 1.5],
  ["interval day", 1n, "1"],
  ["interval", 5, { months: 1 }, { months: 2 ** 31, days: 0, microseconds: 0 }],
  ["interval", { months: 0, days: 0, microseconds: 2n ** 62n }],
  ["interval", { months: 0, days: 0, microseconds: 0, years: 1 }],
  ["array<string>", "ab", new Set(), { length: 0 }, new DataView(new ArrayBuffer(1))],
  ["map<string,int>", [], new Point(), new Map([[null, 1]]), new Map([[1, 1]])],
  ["map<int,int>", { 1: 1 }, new Map().set(1, 1).set(1n, 2)],
  ["map<decimal(3,1),int>", new Map().set("1", 1).set("1.04", 2)],
  ["map<float,int>", new Map().set(0.1, 1).set(Math.fround(0.1), 2)],
  ["map<char(2),int>", { a: 1, "a ": 2 }],
  ["map<timestamp,int>", new Map().set(new Date(0), 1).set(new Date(0), 2)],
  ["map<struct<a:binary>,int>", new Map().set({ a: Buffer.of(1) }, 1).set({ a: Buffer.of(1) }, 2)],
  ["a int", 1, [1], new Map([["a", 1]]), new Date(), { a: 1, c: 2 }, { A: 1 }],
  ["a int not null", {}, { a: null }],
  ["struct<>", [], { a: 1 }],
  ["variant", () => 1, new Map(), 10n ** 38n, new Date(NaN), { "\ud83d": 1 }, cycle, nested(1001)],
];

t.test("the other forms that a type accepts", async (t) => {
  for (const [ddl, given, arrives] of ACCEPTED) same(t, sent(write(ddl, [given])), [arrives], ddl);
});

t.test("nothing else is accepted", async (t) => {
  const mismatch = { code: "ERR_VALUE_MISMATCH", row: 1 };
  for (const [ddl, ...values] of REFUSED) {
    for (const [index, value] of values.entries()) {
      t.throws(() => write(ddl, [null, value]), mismatch, `${ddl} #${index}`);
    }
  }
  t.throws(() => write("string", ["a\ud83d", "", "\ude00"]), { row: 0, message: /surrogate/ });
  t.throws(() => writeColumn(parseType("int"), [1, undefined], OPTIONS, false), mismatch);
});

t.test("a decimal rounds the same however it is spelt", async (t) => {
  const digits = fc.string({ unit: fc.constantFrom(..."04599"), minLength: 1, maxLength: 9 });
  const outcome = (text) => {
    try {
      return sent(write("decimal(9,3)", [text]));
    } catch (error) {
      return error.code;
    }
  };
  const texts = fc
    .sample(fc.tuple(fc.constantFrom("", "-"), digits, digits), { seed: 1, numRuns: 500 })
    .map(([sign, whole, fraction]) => `${sign}${whole}.${fraction}`);
  same(
    t,
    texts.map(outcome),
    texts.map((text) => outcome(`${text}e0`)),
  );
});

t.test("a mismatch gives the row, path, value, type and remedy", async (t) => {
  const ddl = "items array<struct<price:int>>, `by key` map<string,array<int>>, v variant";
  const failing = (row) => () => write(ddl, [{ items: [{}, null] }, null, row]);
  const message =
    "The value 1.9 at .items[2].price does not fit the type int. " +
    "Give a whole number from -2147483648 to 2147483647.";
  t.throws(failing({ items: [null, {}, { price: 1.9 }] }), { row: 2, message, stack: message });
  t.throws(failing({ "by key": { a: [], b: ["x"] } }), { row: 2, path: '.`by key`["b"][0]' });
  t.throws(failing({ "by key": new Map([[null, []]]) }), { row: 2, path: ".`by key`.keys()[0]" });
  t.throws(failing({ v: { a: [1, new Set()] } }), { row: 2, path: ".v.a[1]" });
  t.throws(failing({ items: [{ cost: 1 }] }), { message: /field cost is not declared/ });
  t.throws(failing({ items: Promise.resolve() }), { message: /Await the promise/ });
  t.throws(() => write("a int, a int", [{}]), { code: "ERR_DUPLICATE_FIELD" });
});

t.test("apache-arrow finds the same values in our bytes", async (t) => {
  const judge = (ddl, value) =>
    arrow
      .tableFromIPC(encode(write(ddl, [null, value])))
      .getChildAt(0)
      .get(1);
  t.equal(judge("bigint", -9007199254740993n), -9007199254740993n);
  t.equal(judge("string", "aé€😀"), "aé€😀");
  t.equal(String(judge("decimal(38,2)", `-${"9".repeat(36)}.01`)), `-${"9".repeat(36)}01`);
  t.equal(judge("date", "1600-02-29"), Date.UTC(1600, 1, 29));
  t.equal(judge("timestamp_ntz", "1969-12-31T23:59:59.5"), -500);
  t.equal(judge("time", "00:00:01.5"), 1_500_000_000n);
  t.equal(
    JSON.stringify(judge("a array<boolean>, m map<string,int>", { a: [true, null], m: { k: 1 } })),
    '{"a":[true,null],"m":{"k":1}}',
  );
});

t.test("text of every make-up, long and short", async (t) => {
  const parts = ["", "plain ascii text of some length", "é", "€€€", "😀", "x".repeat(5000), null];
  for (const every of [1, 3, 10, 1e9]) {
    const values = Array.from({ length: 2000 }, (_, row) =>
      (row + 1) % every === 0 ? parts[row % parts.length] : `row ${row} of the column`,
    );
    same(t, sent(write("string", values)), values);
  }
  same(t, sent(write("string", ["€".repeat(999), "é"])), ["€".repeat(999), "é"]);
});

t.test("a large variant", async (t) => {
  const entries = Array.from({ length: 300 }, (_, at) => [`key ${at}`, "x".repeat(at * 2)]);
  const value = { object: Object.fromEntries(entries), array: entries };
  same(t, sent(write("variant", [value])), [value]);
});

t.test("rows are split where one batch would be too large", async (t) => {
  const { fields } = parseSchema("id int, text string");
  const ids = Array.from({ length: 100 }, (_, row) => row);
  const texts = ids.map((row) => "é".repeat(row === 50 ? 5000 : 50));
  const batches = [...writeBatches(fields, [ids, texts], 100, OPTIONS, 2000)];
  const oversized = batches.filter(({ columns }) => columns[1].buffers[2].length > 2000);
  t.match(oversized, { length: 1, 0: { rowCount: 1 } }, "only a single row passes the cap");
  same(
    t,
    batches.flatMap(({ columns }) => read(columns[1])),
    texts,
  );
  t.ok(batches.length < 30, "the rows after a large one are batched again");
  t.equal([...writeBatches(fields, [ids, texts], 100, OPTIONS)].length, 1);

  const misfit = () => [...writeBatches(fields, [ids, texts.with(77, 7)], 100, OPTIONS, 2000)];
  t.throws(misfit, { row: 77, column: 1 });
  t.throws(() => write("array<int>", [new Array(2 ** 31)]), { code: "ERR_TOO_LARGE" });
  t.throws(() => write("char(2000000001)", ["a"]), { code: "ERR_TOO_LARGE" });
});

t.test("objects become columns by name", async (t) => {
  const batchesOf = (rows) => [...writeRowBatches(parseSchema("a int, b string"), rows, OPTIONS)];
  same(t, batchesOf([{ b: "x", a: 1 }, {}])[0].columns.map(read), [
    [1, null],
    ["x", null],
  ]);
  t.match(batchesOf([]), [{ rowCount: 0 }]);
  t.throws(() => batchesOf([{}, { b: 1 }]), { row: 1, column: 1, path: ".b" });
  t.throws(() => batchesOf([{}, { c: 1 }]), { row: 1, message: /field c is not declared/ });
  t.throws(() => batchesOf([{}, null]), { row: 1, message: /A row is an object/ });
});
