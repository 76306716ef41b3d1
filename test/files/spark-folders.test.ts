// Folders that Spark wrote, against what Spark read back: see make-spark-folders.ts.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { unzipSync } from "fflate";
import t from "tap";
import { ROOT } from "../support/run.js";
import { folderOf, lastNotes, readerOf, readFile } from "./read-file.js";
import { abridged, readByUs } from "./spark-rows.js";

process.env.TZ = "UTC";
const FIXTURES = join(ROOT, "test/fixtures/files");
const root = folderOf(unzipSync(readFileSync(join(FIXTURES, "spark-folders.zip"))));
const readBack = JSON.parse(readFileSync(join(root, "read-back.json"), "utf8"));
const firstPart = (name) =>
  join(
    root,
    name,
    readdirSync(join(root, name))
      .sort()
      .find((file) => file.startsWith("part-")),
  );

for (const [name, { schema, ...expected }] of Object.entries(readBack)) {
  t.test(name, async (t) =>
    t.strictSame(abridged(await readByUs(join(root, name), { schema })), expected),
  );
}

t.test("with no options at all, Spark's text formats lose no row and no character", async (t) => {
  for (const name of ["people.csv", "header.csv", "rfc.csv", "people.json", "partitioned.csv"]) {
    t.strictSame((await readByUs(join(root, name))).rows, readBack[name].rows, name);
  }
});

t.test("one part, under its own name or any other", async (t) => {
  const { rows } = await readFile(firstPart("people.csv"));
  t.strictSame(rows[0], [0, 'say "hi", ok']);
  t.match(lastNotes(), /line 1: taking this for data.*--header/);

  const { read, refusal } = readerOf("sample");
  const bytes = (name) => readFileSync(firstPart(name));
  t.strictSame((await read(bytes("header.csv"))).rows, rows);
  t.match(
    await refusal(bytes("flat.csv").toString().repeat(2).replace("true", "false")),
    /--no-header/,
  );
  for (const name of ["flat.orc", "bzip2.json"]) {
    t.strictSame(await read(bytes(name)), await readFile(firstPart(name)), name);
  }
  const orc = await readFile(firstPart("flat.orc"));
  t.strictSame(await read(gzipSync(bytes("flat.orc"))), orc, "with no file to seek in");
});

t.test("a file that is cut short is refused", async (t) => {
  const names = [
    "long.orc",
    "none.orc",
    ...["bzip2", "deflate", "snappy", "lz4"].map((c) => `${c}.json`),
  ];
  for (const name of names) {
    const path = firstPart(name);
    const { refusal } = readerOf(path.replace(/.*c000/, "cut"));
    t.match(await refusal(readFileSync(path).subarray(0, -20)), /damaged, cut short or not/, name);
  }
});

t.test("what cannot be read is refused by name", async (t) => {
  await t.rejects(
    readFile(join(root, "lzo.orc")),
    /ORC compressed with LZO.*"compression", "zstd"/,
  );
  await t.rejects(readFile(join(root, "randomised.json")), /bzip2 with randomised blocks.*bunzip2/);
  const region = join(root, "legacy-region.parquet");
  await t.rejects(readFile(region), /row 1, column at: .*America\/Los_Angeles.*CORRECTED/);
  t.same((await readFile(region, { args: ["day"] })).rows[4], ["1500-01-01"], "dates have no zone");
});

t.test("a Parquet map with keys and no values", async (t) => {
  t.strictSame(await readFile(join(FIXTURES, "keys-only.parquet")), {
    types: "m map<int,void>",
    rows: [[new Map().set(1, null).set(2, null)], [new Map()], [null]],
  });
});
