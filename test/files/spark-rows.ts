import { createHash } from "node:crypto";
import { inspect } from "node:util";
import { formatType } from "../../src/types/format-ddl.js";
import { comparable } from "../columns/comparable.js";
import { readFile } from "./read-file.js";

const WHOLE = { depth: null, maxArrayLength: null, maxStringLength: null, breakLength: Infinity };

/** A line of text for each row, in an order that does not depend on the files'. */
export function rowLines(rows) {
  return rows
    .map((row) => inspect(comparable(row), { ...WHOLE, compact: true, sorted: true }))
    .sort();
}

/** What Spark gives for a DataFrame, in the form of `readByUs`. */
export async function readBySpark(frame) {
  const { fields } = frame.schema;
  const rows = await frame.collect();
  return {
    types: fields.map(({ name, type }) => `${name} ${formatType(type)}`).join(", "),
    rows: rowLines(rows.map((row) => fields.map(({ name }) => row[name]))),
  };
}

export async function readByUs(path, options) {
  const { types, rows } = await readFile(path, options);
  return { types, rows: rowLines(rows) };
}

/** With a digest in place of rows that are too long to keep in a fixture. */
export function abridged({ types, rows }) {
  const text = rows.join("\n");
  return {
    types,
    rows: text.length < 20_000 ? rows : createHash("sha256").update(text).digest("hex"),
  };
}
