import t from "tap";
import { readerOf } from "./read-file.js";

const { read, refusal } = readerOf("data");

const ROWS = [
  '{"id": 9007199254740993, "price": 12345678901234567890.12, "tags": ["é"], "any": 1}',
  '{"id": 1, "price": 0.5, "home": {"zip": "007"}, "any": [18446744073709551615]}',
];

t.test("numbers never pass through a double, however the rows are laid out", async (t) => {
  const expected = {
    types:
      "id bigint, price decimal(38,2), tags array<string>, any variant, home struct<zip:string>",
    rows: [
      [9007199254740993n, "12345678901234567890.12", ["é"], 1, null],
      [1n, "0.50", null, [18446744073709551615n], { zip: "007" }],
    ],
  };
  const lines = ROWS.join("\n");
  const forms = [lines, `\ufeff${ROWS.join("\r\n\r\n")}\r\n`, `\n [${ROWS.join(",\n")}]`];
  for (const form of [...forms, Buffer.from(`\ufeff${lines}`, "utf16le")]) {
    t.strictSame(await read(form), expected);
  }
});

t.test("other shapes", async (t) => {
  t.strictSame(await read("[1, null]"), { types: "value int", rows: [[1], [null]] });
  t.strictSame((await read('{"__proto__": 1}\n{"constructor": 2}')).rows, [
    [1, null],
    [null, 2],
  ]);
  const schema = "n string, m map<string,bigint>, absent int";
  t.strictSame((await read('{"n": 1.10, "m": {"a": "5"}}', { schema })).rows, [
    ["1.10", new Map([["a", 5n]]), null],
  ]);
});

t.test("a map keeps its written order", async (t) => {
  const { rows } = await read('{"m": {"b": 1, "8": 2, "1": 3}}', { schema: "m map<string,int>" });
  t.strictSame([...rows[0][0].keys()], ["b", "8", "1"]);
});

t.test("what is broken is refused by its line", async (t) => {
  t.match(await refusal('{"a": 1}\n{"a": oops}'), /line 2: .*not JSON \(Unexpected "o"\)/);
  t.match(await refusal('[{"a": 1},\n{"a": 2}'), /line 2: .*before every bracket is closed/);
  t.match(await refusal("[".repeat(100_000)), /nests more than 200 deep/);
  t.match(await refusal('{"a": -Infinity}'), /line 1: JSON has no NaN or Infinity/);
  t.same((await read('{"a": "-Infinity"}', { schema: "a double" })).rows, [[-Infinity]]);
  t.match(await refusal("[]"), /no columns/);
  const usual = '{"a": 1}\n'.repeat(10_000);
  t.match(await refusal(`${usual}{"a": "1"}`), /line 10001, column a: .*--schema 'a TYPE'/);
  t.match(await refusal(`${usual}{"b": 1}`), /line 10001: the member b .*--schema 'b string'/);
  t.same((await read(`${usual}{"b": 1}`, { schema: "b int" })).rows.at(-1), [null, 1]);
});
