import t from "tap";
import { csvFormatter } from "../../src/cli/output/csv-formatter.js";
import { jsonlFormatter } from "../../src/cli/output/jsonl-formatter.js";
import { tableFormatter } from "../../src/cli/output/table-formatter.js";
import { parseSchema } from "../../src/types/parse-ddl.js";
import { Timestamp } from "../../src/types/timestamp.js";

function print(makeFormatter, schema, rows) {
  const formatter = makeFormatter(parseSchema(schema).fields);
  return formatter.rows(rows) + formatter.end();
}

const CONTROLS = "\x1b[2J\x9b\x07\u202e\r";

t.test("no format lets a control character through", async (t) => {
  const escaped = "\\u001b[2J\\u009b\\u0007\\u202e\\r";
  for (const formatter of [tableFormatter, jsonlFormatter, csvFormatter]) {
    const text = print(formatter, `\`${CONTROLS}\` string`, [[CONTROLS]]);
    t.equal(text.split(escaped).length, 3, formatter.name);
  }
  t.same(JSON.parse(print(jsonlFormatter, "a string", [[CONTROLS]])), { a: CONTROLS });
});

t.test("CSV text stays text in a spreadsheet, and numbers stay numbers", async (t) => {
  const cell = (value, type = "string") => print(csvFormatter, `a ${type}`, [[value]]).slice(2, -1);
  for (const text of ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "007", "123456789012", "1E5"]) {
    t.equal(cell(text), `'${text}`);
  }
  t.strictSame(
    ["a,b", 'a"b', "a;=1", "", null, "plain"].map((text) => cell(text)),
    ['"a,b"', '"a""b"', '"a;=1"', '""', "", "plain"],
  );
  t.same([cell(-1, "int"), cell("-0.05", "decimal(3,2)")], ["-1", "-0.05"]);
  t.equal(print(csvFormatter, "`=a` int", []), "'=a\n");
});

t.test("JSON Lines keeps every digit", async (t) => {
  const schema = "n bigint, d decimal(30,2), x array<double>, at timestamp, m map<int,binary>";
  const at = Timestamp.fromEpochMicros(-1n);
  const row = [
    2n ** 63n - 1n,
    "12345678901234567890.10",
    [NaN, -0],
    at,
    new Map([[1, Uint8Array.of(255)]]),
  ];
  t.equal(
    print(jsonlFormatter, schema, [row]),
    '{"n":9223372036854775807,"d":12345678901234567890.10,"x":["NaN",-0],' +
      '"at":"1969-12-31T23:59:59.999999Z","m":{"1":"/w=="}}\n',
  );
});

t.test("a table lines up wide characters, and streams past its first rows", async (t) => {
  t.equal(
    print(tableFormatter, "a string", [["日本語"], [null]]),
    "+--------+\n| a      |\n+--------+\n| 日本語 |\n| NULL   |\n+--------+\n",
  );
  const formatter = tableFormatter(parseSchema("a int").fields);
  t.match(formatter.rows(Array(1000).fill([1])), /\| 1 \|\n$/);
  t.equal(formatter.rows([[123]]), "| 123 |\n");
});
