import assert from "node:assert/strict";
import * as arrow from "apache-arrow";
import fc from "fast-check";
import t from "tap";
import { arrowValues } from "../../src/columns/arrow/arrow-values.js";
import { fromVector } from "../../src/columns/arrow/from-arrow.js";
import { toVector } from "../../src/columns/arrow/to-arrow.js";
import { sliceColumn } from "../../src/columns/slice-column.js";
import { writeBatches } from "../../src/columns/write/write-batches.js";
import { writeColumn } from "../../src/columns/write/write-column.js";
import { arbitraryColumn } from "./arbitrary-value.js";
import { assertSame, decode, encode, OPTIONS, read, sent } from "./support.js";

const numRuns = Number(process.env.RUNS ?? 300);

/** Checks a claim on random values of random nested types, and a random range of the rows. */
function property(name, seed, check) {
  const inputs = [arbitraryColumn(), fc.boolean(), fc.nat(), fc.nat()];
  const claim = fc.property(...inputs, ({ type, values }, largeVarTypes, first, second) => {
    const options = { ...OPTIONS, largeVarTypes };
    const [start, end] = [first, second].map((n) => n % (values.length + 1)).sort((a, b) => a - b);
    check({ type, values, options, start, end, column: writeColumn(type, values, options) });
  });
  t.test(name, async (t) => {
    t.doesNotThrow(() => fc.assert(claim, { seed, numRuns, includeErrorInReport: true }));
  });
}

property("values cross the wire unchanged", 1, ({ values, column, options }) => {
  assertSame(sent(column, options), values);
});

property("apache-arrow reads our stream, and we read its", 2, ({ values, column, options }) => {
  const table = arrow.tableFromIPC(encode(column, options));
  assert.equal(table.numRows, values.length);
  const nulls = Array.from(table.getChildAt(0), (value) => value === null);
  assertSame(
    nulls,
    values.map((value) => value === null),
  );
  const { batches } = decode(arrow.tableToIPC(table, "stream"));
  assertSame(
    batches.flatMap(({ columns }) => read(columns[0])),
    values,
  );
});

property("a slice can be sent", 3, ({ values, column, options, start, end }) => {
  assertSame(sent(sliceColumn(column, start, end), options), values.slice(start, end));
});

property("small batches hold every row", 4, ({ type, values, options }) => {
  const fields = [{ name: "v", type, nullable: true }];
  const batches = [...writeBatches(fields, [values], values.length, options, 60)];
  assertSame(
    batches.flatMap(({ columns }) => sent(columns[0], options)),
    values,
  );
});

property("a sliced, chunked vector comes back as one column", 5, (sample) => {
  const { type, values, column, start, end } = sample;
  const vector = toVector(column);
  const chunked = vector.slice(start, end).concat(vector.slice(end), vector);
  const pieces = fromVector(type, chunked, OPTIONS);
  assert.equal(pieces.length, 1);
  assertSame(sent(pieces[0]), [...values.slice(start), ...values]);
});

property("a vector's values are read exactly", 6, ({ type, values, column, start, end }) => {
  const data = toVector(column).data[0].slice(start, end - start);
  assertSame(arrowValues(type, data), values.slice(start, end));
});
