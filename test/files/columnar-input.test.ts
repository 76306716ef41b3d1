import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { tableFromArrays, tableToIPC } from "apache-arrow";
import t from "tap";
import { Timestamp } from "../../src/types/timestamp.js";
import { ROOT } from "../support/run.js";
import { readerOf, readFile } from "./read-file.js";

const sample = (name) => join(ROOT, "test/fixtures/cli", name);
const { read, refusal } = readerOf("data");

const MICROS = 1580473800123456n;
const COLUMNS = {
  "name string": ["José", ""],
  "id bigint": [9007199254740993n, -1n],
  "unsigned decimal(20,0)": ["18446744073709551615", "0"],
  "price decimal(22,2)": ["12345678901234567890.12", "-0.05"],
  "day date": ["2020-01-31", "0001-01-01"],
  "at timestamp": [MICROS, 0n].map(Timestamp.fromEpochMicros),
  "local timestamp_ntz": ["2020-01-31T12:30:00.123456", "1969-12-31T23:59:59.999999"],
  "clock time(6)": ["01:02:03", "00:00:00"],
  "bytes binary": [Uint8Array.of(255, 0), Uint8Array.of()],
  "counts map<int,string>": [new Map().set(2, "b").set(1, null), new Map()],
  "points array<struct<x:int,tags:array<string>>>": [[{ x: 1, tags: ["a", null] }, null], []],
};
const values = Object.values(COLUMNS);
const EXPECTED = {
  types: Object.keys(COLUMNS).join(", "),
  rows: [values.map(([first]) => first), values.map(() => null), values.map(([, last]) => last)],
};

const FILES = [
  ...["snappy", "gzip", "zstd"].map((codec) => `types.${codec}.parquet`),
  ...["uncompressed", "lz4", "zstd"].map((codec) => `types.${codec}.arrow`),
];

for (const name of FILES) {
  t.test(`${name}, as pyarrow wrote it`, async (t) => {
    const result = await readFile(sample(name));
    t.strictSame(result, EXPECTED);
    t.equal(result.rows[0][5].epochMicros, MICROS);
    const bytes = readFileSync(sample(name));
    t.strictSame(await read(gzipSync(bytes)), EXPECTED, "with no file to seek in");
    t.match(await refusal(bytes.subarray(0, -100)), /damaged, cut short or not/);
  });
}

t.test("Spark's INT96 timestamps keep their microseconds", async (t) => {
  t.equal((await readFile(sample("int96.parquet"))).rows[0][0].epochMicros, MICROS);
});

t.test("--args and --schema apply to files that have types", async (t) => {
  for (const name of ["types.snappy.parquet", "types.lz4.arrow"]) {
    const chosen = await readFile(sample(name), { args: ["ID", "id"], schema: "id decimal(20,1)" });
    t.strictSame(chosen.rows[2], ["-1.0", "-1.0"]);
    await t.rejects(readFile(sample(name), { schema: "id int" }), /row 1, column id: The value/);
  }
});

t.test("an Arrow stream with a batch larger than Spark's", async (t) => {
  const n = Int32Array.from({ length: 25_000 }, (_, at) => at);
  const stream = tableToIPC(tableFromArrays({ n }), "stream");
  t.ok((await read(stream)).rows.every(([value], at) => value === at));
  t.match(await refusal(stream.subarray(0, 5000)), /cut short/);
});
