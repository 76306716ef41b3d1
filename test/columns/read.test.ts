import t from "tap";
import { fromEpochDay, toEpochDay } from "../../src/columns/calendar.js";
import { readRows } from "../../src/columns/read/read-rows.js";
import { decodeVariant } from "../../src/columns/read/variants.js";
import { parseSchema, parseType } from "../../src/types/parse-ddl.js";
import { read, same, write } from "./support.js";

const unrepresentable = (message) => ({ code: "ERR_UNREPRESENTABLE_VALUE", message });
const readAs = (ddl, column) => read({ ...column, type: parseType(ddl) });

t.test("what JavaScript could hold only by changing it is refused", async (t) => {
  const halves = write("binary", [Buffer.of(0xc3), Buffer.of(0xa9)]);
  t.throws(() => readAs("string", halves), unrepresentable(/not valid UTF-8.*to binary/));
  const latest = write("bigint", [2n ** 63n - 1n]);
  t.throws(() => readAs("timestamp", latest), unrepresentable(/\+294247-01-10.*unix_micros/));
  const entries = write("array<struct<key:int,value:int>>", [[{ key: 7 }, { key: 7 }]]);
  t.throws(() => readAs("map<int,int>", entries), unrepresentable(/key 7 twice/));
});

t.test("text of every short length is what Node's decoder makes of it", async (t) => {
  const texts = ["a", "\0", "é", "\ufeff", "\ufffd", "美", "😀", "\u{10ffff}"].flatMap((letter) =>
    Array.from({ length: 28 }, (_, count) => [letter.repeat(count), "x".repeat(count) + letter]),
  );
  const bytes = texts.flat().map((text) => Buffer.from(text));
  t.strictSame(readAs("string", write("binary", bytes)), texts.flat());
  const cut = write("binary", [Buffer.of(97, 0xf0, 0x9f), Buffer.of(0x98, 0x80), Buffer.of(97)]);
  t.throws(() => readAs("string", cut), unrepresentable(/not valid UTF-8/));
});

t.test("what lies under a null is not looked at", async (t) => {
  const hidden = (column) => ({
    ...column,
    nullCount: 1,
    buffers: column.buffers.with(0, Uint8Array.of(0b10)),
  });
  same(t, readAs("string", hidden(write("binary", [Buffer.of(255), Buffer.of(97)]))), [null, "a"]);
  t.equal(readAs("timestamp", hidden(write("bigint", [2n ** 63n - 1n, 0n])))[0], null);
});

t.test("rows are plain objects, whatever their fields are called", async (t) => {
  const names = ["__proto__", "constructor", '"}; throw 1; //', "${x}`", ""];
  const fields = names.map((name) => ({ name, type: parseType("array<int>"), nullable: true }));
  const columns = names.map((_, at) => write("array<int>", [[at]]));
  const [row] = readRows(fields, columns, 1);
  t.equal(Object.getPrototypeOf(row), Object.prototype);
  t.strictSame(
    Object.entries(row),
    names.map((name, at) => [name, [at]]),
  );
  t.strictSame(readRows([], [], 2), [{}, {}]);
  t.throws(() => readRows(parseSchema("id int, id string").fields, [], 0), {
    code: "ERR_DUPLICATE_FIELD",
    message: /both named "id".*Rename/,
  });
});

t.test("a binary value owns its memory", async (t) => {
  const [first] = read(write("binary", [Buffer.of(1, 2), Buffer.of(3)]));
  t.equal(first.buffer.byteLength, 2);
});

t.test("the calendar agrees with Date on every day of 800 years", async (t) => {
  const wrong = [];
  for (let epochDay = -865_625; epochDay < -573_000; epochDay++) {
    const date = new Date(epochDay * 86_400_000);
    const { year, month, day } = fromEpochDay(epochDay);
    const agrees =
      year === date.getUTCFullYear() &&
      month === date.getUTCMonth() + 1 &&
      day === date.getUTCDate();
    if (!agrees || toEpochDay(year, month, day) !== epochDay) wrong.push(epochDay);
  }
  t.strictSame(wrong.slice(0, 5), []);
});

t.test("variants, from their bytes", async (t) => {
  const variant = (hex) => decodeVariant(Buffer.from(hex, "hex"), Buffer.of(1, 0, 0));
  t.equal(variant("200296000000"), 1.5, "1.50");
  t.equal(variant("180100000000002000"), 2n ** 53n + 1n);
  t.equal(variant("50000102030405060708090a0b0c0d0e0f"), "00010203-0405-0607-0809-0a0b0c0d0e0f");
  t.throws(() => variant("24110100c16ff2862300"), unrepresentable(/0\.10000000000000001/));
  t.throws(() => variant("fc"), { code: "ERR_UNSUPPORTED_TYPE" });
  t.throws(() => variant("1801"), { code: "ERR_PROTOCOL" });

  // Both items of each array are the same bytes, which would make 2 ** 60 values.
  t.throws(() => variant(`${"0302000000".repeat(60)}00`), { code: "ERR_PROTOCOL" });
  t.throws(() => variant(`${"03010000".repeat(5000)}00`), unrepresentable(/1000 deep/));
});
