import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { formatType } from "../../src/types/format-ddl.js";
import { parseSchema, parseType } from "../../src/types/parse-ddl.js";
import { fromSparkJson, toSparkJson } from "../../src/types/spark-json.js";
import { wireType } from "../../src/types/wire-type.js";
import { arbitraryType } from "./arbitrary-type.js";
import { INVALID_DDL, VALID_DDL } from "./ddl-cases.js";

t.test("valid DDL", async (t) => {
  for (const [ddl, formatted] of VALID_DDL) {
    t.equal(formatType(parseType(ddl)), formatted, ddl);
    t.strictSame(parseType(formatted), parseType(ddl));
  }
});

t.test("invalid DDL", async (t) => {
  for (const [ddl, message] of INVALID_DDL) {
    t.throws(() => parseType(ddl), { code: "ERR_INVALID_DDL", message }, ddl || "no text");
  }
  t.throws(() => parseType("a int, b strng"), { message: /\n {2}a int, b strng\n {11}\^\n/ });
  t.throws(() => parseSchema("int"), { code: "ERR_INVALID_DDL", message: /"value int"/ });
  t.throws(() => parseType("array<".repeat(100_000)), { message: /More than 200 levels/ });
});

t.test("a type with no JavaScript value is refused by name", async (t) => {
  const refused = { code: "ERR_UNSUPPORTED_TYPE", message: /timestamp\(9\)/ };
  t.throws(() => parseType("a int, b array<timestamp(9)>"), refused);
  t.throws(() => fromSparkJson('"timestamp(9)"'), refused);
  t.throws(() => parseType("timestamp_ntz(9)"), { message: /the type timestamp_ntz\(9\)/ });
});

t.test("any text parses or gets our error", async (t) => {
  const words =
    "array map struct int decimal interval day to not null comment a 1 < > ( ) , : ` ' /* --";
  const text = fc.array(fc.constantFrom(...words.split(" "), " ")).map((all) => all.join(" "));
  const property = fc.property(text, (ddl) => {
    try {
      parseType(ddl);
    } catch (error) {
      assert.equal(error.code, "ERR_INVALID_DDL");
    }
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 2000 }));
});

t.test("random types survive DDL and JSON", async (t) => {
  const property = fc.property(arbitraryType(), (type) => {
    assert.deepEqual(parseType(formatType(type)), type);
    assert.deepEqual(fromSparkJson(toSparkJson(type)), wireType(type));
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 2, numRuns: 500 }));
});

t.test("Spark is told the type that Arrow can carry", async (t) => {
  const type = parseType(
    "a array<char(2)> comment 'x', b interval day, c time(3), d long not null",
  );
  t.equal(
    formatType(fromSparkJson(toSparkJson(type))),
    "struct<a:array<string>,b:interval day to second,c:time(6),d:bigint not null>",
  );
  t.equal(toSparkJson(parseType("int")), '"integer"');
});

t.test("a user-defined type is its SQL type", async (t) => {
  const sqlType = { type: "array", elementType: "double", containsNull: false };
  t.strictSame(fromSparkJson(JSON.stringify({ type: "udt", class: "Point", sqlType })), {
    kind: "array",
    element: { kind: "double" },
    containsNull: false,
  });
});
