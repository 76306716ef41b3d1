// Where Spark's CSV and people's differ: escapes, the header, and rows of empty cells.
import fc from "fast-check";
import t from "tap";
import { lastNotes, partName, readerOf } from "./read-file.js";

const anyones = readerOf("data.csv");
const sparks = readerOf(partName(0, "csv"));
const cells = async ({ read }, lines, options) =>
  (await read(`n,s\n${lines.map((line) => `1,${line}\n`).join("")}`, options)).rows.map(
    ([, s]) => s,
  );

t.test("the cells show which escape a file has", async (t) => {
  const cases = [
    [[String.raw`"say \"hi\""`], ['say "hi"']],
    [[String.raw`"{\"a,b\":1}"`], ['{"a,b":1}']],
    [[String.raw`"a\",b"`], ['a",b']],
    [
      [String.raw`"a\\,"`, String.raw`"\""`, String.raw`a\\b`],
      ["a\\,", '"', "a\\\\b"],
    ],
    [
      [String.raw`"C:\dir\"`, '"x"'],
      ["C:\\dir\\", "x"],
    ],
    [[String.raw`"\\host\share"`], [String.raw`\\host\share`]],
    [[String.raw`"a\"`], ["a\\"]],
    [
      [String.raw`"a\"`, '5" pipe', '"x"'],
      ["a\\", '5" pipe', "x"],
    ],
    [[String.raw`"{""a"":""\""""}"`], [String.raw`{"a":"\""}`]],
    [
      ['"a""b"', String.raw`"\\"`],
      ['a"b', "\\\\"],
    ],
  ];
  for (const [lines, expected] of cases) {
    t.strictSame([await cells(anyones, lines), lastNotes()], [expected, ""], lines.join(" "));
  }
  const late = [...Array(30_000).fill('"a,b"'), String.raw`"\"q\""`];
  t.equal((await cells(anyones, late)).at(-1), '"q"', "however late the first one comes");
});

t.test("where they do not, the choice is told, and --escape settles it", async (t) => {
  const either = [String.raw`"a\\b"`];
  t.strictSame(await cells(anyones, either), ["a\\\\b"]);
  t.match(lastNotes(), /keeping the backslashes.*--escape backslash/);
  t.strictSame(await cells(sparks, either), ["a\\b"]);
  t.match(lastNotes(), /as Spark does \(see --escape\)/);
  t.strictSame(
    [await cells(anyones, either, { escape: "backslash" }), lastNotes()],
    [["a\\b"], ""],
  );
  t.strictSame(await cells(sparks, either, { escape: "quote" }), ["a\\\\b"]);
  t.match(await anyones.refusal(String.raw`s${"\n"}"\"a\" ""b"""`), /fit neither.*--escape/);
});

t.test("any text comes through either escape whole, or with a note", async (t) => {
  const texts = fc.array(fc.string({ unit: fc.constantFrom(...'a,"\\\n') }), { minLength: 1 });
  const quoters = {
    quote: (text) => text.replaceAll('"', '""'),
    backslash: (text) => text.replace(/["\\]/g, "\\$&"),
  };
  for (const [escape, quote] of Object.entries(quoters)) {
    const property = fc.asyncProperty(texts, async (all) => {
      const expected = all.map((text) => `<${text}`);
      const lines = expected.map((text) => `"${quote(text)}"`);
      const isRight = async (options) =>
        JSON.stringify(await cells(anyones, lines, options).catch(String)) ===
        JSON.stringify(expected);
      return (await isRight({ escape })) && ((await isRight()) || lastNotes().includes("--escape"));
    });
    await t.resolves(fc.assert(property, { seed: 9, numRuns: 200 }), escape);
  }
});

t.test("a first row that may be data is never taken for the header in silence", async (t) => {
  t.match(
    await anyones.refusal("1,2020-01-31,p\n2,2020-02-01,p"),
    /"2020-01-31" is like.*--no-header/,
  );
  t.match(await anyones.refusal("Ann,x\nBo,y", { schema: "a string, b string" }), /--no-header/);
  for (const content of ["Ann,30\nBo,41", "Ann,Rome\nBo,Rome", "country,2020\nPeru,1.5"]) {
    t.equal((await anyones.read(content)).rows.length, 1);
    t.match(lastNotes(), /line 1: taking this for the header.*--no-header/, content);
  }
  for (const content of ["name,age\nBo,41", "name,city\nBo,Rome", "id,2020\n1,1.5", "ORCID\nx"]) {
    t.strictSame([(await anyones.read(content)).rows.length, lastNotes()], [1, ""], content);
  }
  t.equal((await sparks.read("Ann,30\nBo,41")).rows.length, 2);
  t.equal((await sparks.read("Ann,Rome\nBo,Oslo")).rows.length, 1);
  t.match(lastNotes(), /--no-header/);
  t.match(await sparks.refusal("Ann,30\nBo,41", { schema: "age int" }), /names 1 of its 2 columns/);
});

t.test("with no header, the --schema that a message suggests works", async (t) => {
  const content = "1,5\n2,N/A";
  t.match(await sparks.refusal(content), /--schema '_c1 string'/);
  t.equal((await sparks.read(content, { schema: "_c1 string" })).types, "_c0 int, _c1 string");
});

t.test("nothing in Spark's file is a title, spacing or a blank row", async (t) => {
  t.strictSame((await sparks.read("a,\nb, c\n,\n\nd, e\n", { header: false })).rows, [
    ["a", null],
    ["b", " c"],
    [null, null],
    ["d", " e"],
  ]);
  t.strictSame((await sparks.read("1,a|b\n")).rows, [[1, "a|b"]]);
  t.match(lastNotes(), /taking "," to separate its cells/);
});

t.test("binary as Spark 4 writes it", async (t) => {
  t.strictSame(await cells(anyones, ["[00 FF]", "[]"], { schema: "s binary" }), [
    Uint8Array.of(0, 255),
    Uint8Array.of(),
  ]);
});
