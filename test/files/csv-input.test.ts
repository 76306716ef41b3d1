import { gzipSync } from "node:zlib";
import fc from "fast-check";
import t from "tap";
import { readerOf } from "./read-file.js";

const { read, refusal } = readerOf("data.csv");
const column = (cells, options) => read(["x", ...cells].join("\n"), options);

const CLEAN = "name,zip,price\nJosé,01234,1.5\nZoë €,98765,1234.25\n";
const EXPECTED = {
  types: "name string, zip string, price double",
  rows: [
    ["José", "01234", 1.5],
    ["Zoë €", "98765", 1234.25],
  ],
};
const WINDOWS_1252 = Buffer.from(CLEAN.replace("€", "\x80"), "latin1");
const SEMICOLONS = CLEAN.replaceAll(",", ";").replaceAll(".", ",");

t.test("files as people save them", async (t) => {
  const forms = {
    clean: [CLEAN],
    "a byte-order mark": [`\ufeff${CLEAN}`],
    "UTF-16": [Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
    "big-endian UTF-16 with no mark": [Buffer.from(CLEAN, "utf16le").swap16()],
    "a code page": [WINDOWS_1252, { encoding: "windows-1252" }],
    CRLF: [CLEAN.replaceAll("\n", "\r\n")],
    CR: [CLEAN.replaceAll("\n", "\r")],
    tabs: [CLEAN.replaceAll(",", "\t")],
    "semicolons and decimal commas": [SEMICOLONS],
    "thousands points": [SEMICOLONS.replace("1234,", "1.234,"), { decimal: "comma" }],
    "Excel's sep line": [`sep=;\r\n${SEMICOLONS}`],
    "another delimiter": [CLEAN.replaceAll(",", "::"), { delimiter: "::" }],
    "spaces after commas": [CLEAN.replaceAll(",", ", ")],
    "every cell quoted": [CLEAN.replace(/[^,\n]+/g, '"$&"')],
    "blank rows": [`\n${CLEAN.replaceAll("\n", "\n,,\n\n")}`],
    "empty columns at the end": [CLEAN.replaceAll("\n", ",,\n")],
    "a title": [`Prices for 2024\n\n${CLEAN}`],
    "a title as a spreadsheet pads it": [`Prices,,\n${CLEAN}`],
    "lines to skip": [`"Made, by\r\na,b,c\r\n${CLEAN}`, { skip: 2 }],
    "other letter case": [CLEAN.replace("name", "NAME"), { args: ["name", "zip", "price"] }],
    "no header": [CLEAN.slice(15), { header: false, schema: EXPECTED.types }],
    gzip: [gzipSync(CLEAN)],
  };
  for (const [form, [content, options]] of Object.entries(forms)) {
    t.strictSame(await read(content, options), EXPECTED, form);
  }
});

t.test("inference changes no value", async (t) => {
  const cases = [
    ["int", ["1", " -2 "], [1, -2]],
    ["bigint", ["9007199254740993", "1"], [9007199254740993n, 1n]],
    ["bigint", ["9007199254740993.0"], [9007199254740993n]],
    ["decimal(38,0)", ["9223372036854775808"], ["9223372036854775808"]],
    ["double", ["0.1", "1e300", "NaN", "-inf"], [0.1, 1e300, NaN, -Infinity]],
    ["decimal(38,2)", ["12345678901234567.89", "1.5"], ["12345678901234567.89", "1.50"]],
    ["boolean", ["TRUE", "false"], [true, false]],
    ["date", ["2020-02-29"]],
    ["string", ["007", "12"]],
    ["string", ["+15551234567"]],
    ["string", ["9".repeat(39)]],
    ["string", ["1e999"]],
    ["string", ["01/02/2024"]],
    ["string", ["192.168.100.200", "10.0.0.1"]],
    ["string", ["NA", "FR"]],
  ];
  for (const [type, cells, values = cells] of cases) {
    const rows = values.map((value) => [value]);
    t.strictSame(await column(cells), { types: `x ${type}`, rows }, cells.join(" "));
  }
  const [[moment]] = (await column(["2020-01-31T12:30:00.123456+01:00"])).rows;
  t.equal(moment.epochMicros, 1580470200123456n);
});

t.test("any text and any double come through quoting whole", async (t) => {
  const row = fc.tuple(fc.string({ unit: fc.constantFrom(...'a,;"\n\r\té ') }), fc.double());
  const property = fc.asyncProperty(fc.array(row, { minLength: 1 }), async (rows) => {
    const lines = rows.map(([text, number]) => `"<${text.replaceAll('"', '""')}",${number}`);
    const expected = rows.map(([text, number]) => [`<${text}`, number + 0]);
    return t.strictSame((await read(["a,b", ...lines].join("\n"))).rows, expected);
  });
  await fc.assert(property, { seed: 9, numRuns: 50 });
});

t.test("--schema gives types to the columns that it names", async (t) => {
  const schema = "N bigint, p decimal(4,2), tags map<int,array<date>>, b binary";
  const content = 'n,p,tags,b,rest\n007,1.5,"{""1"":[""2020-01-31""]}",/wA=,1\nNA,,,,2';
  t.strictSame(await read(content, { schema, null: ["NA"] }), {
    types: "N bigint, p decimal(4,2), tags map<int,array<date>>, b binary, rest int",
    rows: [
      [7n, "1.50", new Map([[1, ["2020-01-31"]]]), Uint8Array.of(255, 0), 1],
      [null, null, null, null, 2],
    ],
  });
});

t.test("what is ambiguous or broken is refused, with its place and the way out", async (t) => {
  const cases = [
    [WINDOWS_1252, /line 2: the text is not UTF-8.*--encoding/],
    [CLEAN, /no encoding klingon/, { encoding: "klingon" }],
    ["a;b\nx;1.234", /line 2, column b: "1.234" may be a number.*--decimal/],
    ['a,b\nx,"1,234.5"', /line 2, column b: "1,234.5".*--decimal/],
    ["a\n1\nN/A", /line 3, column a: "N\/A".*--null 'N\/A'.*--schema 'a string'/],
    ["a\n1\n12%", /line 3, column a: "12%" is not a plain number/],
    ['a,b\n"x\ny",1\n2', /line 4: the row has 1 cells, and the header on line 1 has 2/],
    ["name\nAnn\nSmith, John\nBo", /line 3: the row has 2 cells/],
    ['a,b\n1,2\n"x,1\n', /line 3: a quote is never closed/],
    ["a,b\n1,2\na,b", /line 3: the header comes again/],
    ["1,2\n3,4", /only numbers.*--no-header/],
    ["a;b|c\nd;e|f", /";" or "\|".*--delimiter/],
    ["a,A\n1,2", /2 columns called a/, { args: ["a"] }],
    [CLEAN, /no column prise\. Did you mean price\?/, { schema: "prise int" }],
    [CLEAN, /line 2, column price: The value "1.5" .* int/, { schema: "price int" }],
    ["a\n01/02/2024", /line 2, column a: .*"2020-01-31"/, { schema: "a date" }],
    ["PK\x03\x04", /an Excel workbook/],
    [gzipSync(CLEAN).subarray(0, 30), /cut short or not gzip/],
    ["", /it is empty/],
  ];
  for (const [content, message, options] of cases) {
    t.match(await refusal(content, options), message);
  }
});

t.test("a late row that contradicts the inferred type", async (t) => {
  const withLast = (usual, last) => `a,b\n${`x,${usual}\n`.repeat(10_500)}y,${last}\n`;
  const cases = [
    ["1", "1.5"],
    ["1", "007"],
    ["1", "2147483648"],
    ["1.5", "0.1234567890123456789"],
    ["12345678901234567.8", "1.25"],
  ];
  for (const [usual, last] of cases) {
    const message = await refusal(withLast(usual, last));
    t.match(message, /line 10502, column b: .*first 10000 rows.*--schema 'b TYPE'/, last);
  }
  const content = withLast("1", "1.5");
  t.same((await read(content, { schema: "b double" })).rows.at(-1), ["y", 1.5]);
  t.equal((await read(content, { args: ["a"] })).rows.length, 10_501, "unless it is unused");
});
