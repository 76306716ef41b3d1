import { Field, FixedSizeList, Float32, vectorFromArray } from "apache-arrow";
import t from "tap";
import { fromVector } from "../../src/columns/arrow/from-arrow.js";
import { batchDecoder } from "../../src/columns/batch-decoder.js";
import { batchEncoder } from "../../src/columns/batch-encoder.js";
import { readColumn } from "../../src/columns/read/read-column.js";
import { writeColumn } from "../../src/columns/write/write-column.js";
import { readArrowStream } from "../../src/protocol/arrow-stream.js";
import { formatType } from "../../src/types/format-ddl.js";
import { parseSchema, parseType } from "../../src/types/parse-ddl.js";
import { fromSparkJson, toSparkJson } from "../../src/types/spark-json.js";

const OPTIONS = { timeZone: "UTC", largeVarTypes: false };
const wkb = Uint8Array.of(1, 7, 0, 0, 0, 0, 0, 0, 0);
const dense = (...values) => ({ type: 1, size: null, indices: null, values });
const sparse = (size, indices, values) => ({ type: 0, size, indices, values });
const stored = (ddl, values) => readColumn(writeColumn(parseType(ddl), values, OPTIONS));

t.test("their DDL, and their names in Spark's JSON and in Arrow", async (t) => {
  for (const [ddl, canonical, json] of [
    ["GEOMETRY", "geometry(any)", "geometry(SRID:ANY)"],
    ["geometry(0)", "geometry(0)", "geometry(SRID:0)"],
    ["geometry( 3857 )", "geometry(3857)", "geometry(EPSG:3857)"],
    ["geometry(54009)", "geometry(54009)", "geometry(ESRI:54009)"],
    ["geography(4326)", "geography(4326)", "geography(OGC:CRS84, SPHERICAL)"],
  ]) {
    const type = parseType(ddl);
    t.equal(formatType(type), canonical);
    t.equal(JSON.parse(toSparkJson(type)), json);
    t.strictSame(fromSparkJson(toSparkJson(type)), type);
    const { schemaMessage } = batchEncoder([{ name: "", type, nullable: true }], OPTIONS);
    t.strictSame(batchDecoder(readArrowStream(schemaMessage)[0]).fields[0].type, type);
  }
  t.equal(formatType(parseType("vector vector")), "struct<vector:vector>");
  t.throws(() => parseSchema("vector"), { message: /bare type/ });
  t.throws(() => parseType("geometry(wgs84)"), { message: /Invalid SRID/ });
});

t.test("a vector is a list of numbers, or the struct that it arrives as", async (t) => {
  const given = [[1, NaN], Int8Array.of(3), [], null, dense(4), sparse(9, Int32Array.of(8), [5])];
  const expected = [dense(1, NaN), dense(3), dense(), null, dense(4), sparse(9, [8], [5])];
  t.strictSame(stored("vector", given), expected);
  const embeddings = vectorFromArray([[1, 2]], new FixedSizeList(2, new Field("", new Float32())));
  const [column] = fromVector(parseType("vector"), embeddings, OPTIONS);
  t.strictSame(readColumn(column), [dense(1, 2)]);
});

t.test("what Spark would misread is refused", async (t) => {
  for (const [ddl, value, message] of [
    ["vector", "1,2", /Give an array or typed array of numbers/],
    ["vector", [1, null], /Give a number at values\[1\]/],
    ["vector", [1n], /\[0\] does not fit the type double/],
    ["vector", { type: 1 }, /Give it values/],
    ["vector", { type: 2, values: [] }, /type 0, for sparse/],
    ["vector", { type: 1, indices: [3], values: [1] }, /A dense vector/],
    ["vector", sparse(null, [], []), /a size/],
    ["vector", sparse(3, [0], [1, 2]), /as many indices as values/],
    ["vector", sparse(3, [1, 1], [1, 2]), /indices that rise/],
    ["vector", sparse(3, [-1], [1]), /indices that rise/],
    ["vector", sparse(3, [3], [1]), /below the size/],
    ["geometry", wkb, /Give \{ srid, wkb \}/],
    ["geometry", { wkb }, /Give \{ srid, wkb \}/],
    ["geometry", { srid: 0, wkb: Buffer.from("POINT(1 2)") }, /well-known binary/],
    ["array<geography(4326)>", [{ srid: 0, wkb }], /\[0\].*SRID 4326, or declare geography\(any\)/],
  ]) {
    t.throws(() => stored(ddl, [null, value]), { code: "ERR_VALUE_MISMATCH", row: 1, message });
  }
  const unchecked = vectorFromArray([{ srid: 1, wkb: null }]);
  t.throws(() => fromVector(parseType("geometry(0)"), unchecked, OPTIONS), {
    code: "ERR_VALUE_MISMATCH",
  });
});
