import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { tableFromArrays, tableToIPC } from "apache-arrow";
import t from "tap";
import { rejection } from "../support/rejection.js";
import { folderOf, lastNotes, partName, readFile } from "./read-file.js";

const read = (files, options) => readFile(folderOf(files), options);
const refusal = async (files, options) => (await rejection(read(files, options))).message;
const arrow = (columns) => tableToIPC(tableFromArrays(columns), "stream");
const ROW = '{"a": 1}';

t.test("only the files that Spark would read count", async (t) => {
  const files = {
    "_k=1/a.json": ROW,
    "_k=1/.a.json.crc": "crc\0",
    "_k=1/b.json._COPYING_": "{",
    "_k=2/a.json": "",
    "_k=2/b.json.gz": gzipSync(""),
    "_k=3/a.json.gz": gzipSync('{"b": "x"}'),
    "_temporary/0/a.json": ROW,
    "spare/_SUCCESS": "",
    _SUCCESS: "",
  };
  t.strictSame(await read(files), {
    types: "a int, b string, _k int",
    rows: [
      [1, null, 1],
      [null, "x", 3],
    ],
  });
  const log = 'v1\n{"path":"file:///elsewhere/a.json","action":"add"}';
  const stream = { "a.json": ROW, "failed.json": ROW, "_spark_metadata/0": log };
  t.strictSame((await read(stream)).rows, [[1]], "and of a stream, those in its log");
});

t.test("types are inferred from the first rows of all the parts", async (t) => {
  const files = { [partName(0, "csv")]: "1,\n", [partName(1, "csv")]: "1.5,x\n" };
  t.equal((await read(files)).types, "_c0 double, _c1 string");
  t.equal(lastNotes(), "", "first rows that differ are no header");
});

t.test("partition columns", async (t) => {
  const folders = (values) => Object.fromEntries(values.map((value) => [`k=${value}/a.json`, ROW]));
  const cases = [
    ["decimal(19,0)", ["9223372036854775808", "1"]],
    ["decimal(4,0)", ["1e3"]],
    ["double", ["1", "2.5"]],
    ["string", ["2147483648", "2.5"]],
    ["timestamp", ["2020-01-31", "2020-01-31 12%3A30%3A00"]],
    ["string", ["2020-01-31 12%3A30%3A00.123"]],
    ["string", ["2020-02-30"]],
    ["time(6)", ["12%3A30%3A00"]],
    ["string", ["007", "x"]],
  ];
  for (const [type, values] of cases) {
    t.equal((await read(folders(values))).types, `a int, k ${type}`, values.join());
  }
  t.strictSame((await read(folders(["007"]))).rows, [[1, 7]]);
  t.match(lastNotes(), /k=007 is read as int.*--schema 'k string'/);
  t.strictSame((await read(folders(["007"]), { schema: "k string" })).rows, [[1, "007"]]);
  t.strictSame((await read({ "A=2/a.json": ROW })).rows, [[2]], "replace the files' own");
  t.match(await refusal(folders(["x"]), { schema: "k int" }), /k=x.a.json, line 1, column k/);
  const parts = { [`k=1/${partName(0, "csv")}`]: "x\n", [`k=2/${partName(0, "csv")}`]: "y\n" };
  t.strictSame((await read(parts, { schema: "k bigint, s string", args: ["k", "s"] })).rows, [
    [1n, "x"],
    [2n, "y"],
  ]);
});

t.test("a partition column by itself has a value for each row", async (t) => {
  const parquet = readFileSync(join(import.meta.dirname, "../fixtures/cli/types.zstd.parquet"));
  t.strictSame((await read({ "k=1/a.parquet": parquet }, { args: ["k"] })).rows, [[1], [1], [1]]);
});

t.test("files with types are joined by name", async (t) => {
  const [one, two] = [Int32Array.of(1), Int32Array.of(2)];
  t.strictSame((await read({ a: arrow({ x: one }), b: arrow({ y: one, X: two }) })).rows, [
    [1, null],
    [2, 1],
  ]);
  t.match(lastNotes(), /a has no column y, so it is null there/);
  const mixed = { a: arrow({ x: one }), b: arrow({ x: BigInt64Array.of(2n) }) };
  t.match(await refusal(mixed), /b, column x: it is bigint here, and int in .*--schema 'x TYPE'/);
  t.strictSame((await read(mixed, { schema: "x bigint" })).rows, [[1n], [2n]]);
});

t.test("text has a row for each line", async (t) => {
  const long = "x".repeat(65_535);
  const { rows } = await read({ a: `${long}\r\n\n"a,b\rc` }, { inputFormat: "text" });
  t.strictSame(rows, [[long], [""], ['"a,b'], ["c"]]);
});

t.test("what would lose or invent rows is refused", async (t) => {
  const cases = [
    [{ _SUCCESS: "" }, /no data files/],
    [{ "a.csv": "" }, /it is empty.*--schema/],
    [{ "a.json": ROW, "more/a.json": ROW }, /more: it is a folder with files/],
    [{ "a.json": ROW, "k=1/a.json": ROW }, /partitioned by \(k\), and .* by \(\)/],
    [{ "a.json": ROW, "b.csv": "a\n1" }, /b.csv: it is csv, and .*a.json is json/],
    [{ "a.csv": "a\n1", "b.csv": "b\n1" }, /b.csv, line 1: it is not the header that/],
    [{ "a.json": ROW, "b.json": "\n{" }, /b.json, line 2/],
    [{ "a.json": ROW, "_delta_log/0.json": "" }, /table of Delta Lake/],
    [{ "data/a.json": ROW, "metadata/v1.metadata.json": "" }, /table of Iceberg/],
    [{ "a.avro": "Obj\x01" }, /it is Avro/],
    [{ "a.json.lz4": "\x04\x22\x4d\x18" }, /lz4 -dc/],
    [{ "a.json.xz": Buffer.from("\xfd7zXZ\0", "latin1") }, /xz -dc/],
  ];
  for (const [files, message] of cases) t.match(await refusal(files), message);
});
