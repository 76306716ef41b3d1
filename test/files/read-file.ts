import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { InputTable } from "../../src/cli/run/input-table.js";
import { readColumn } from "../../src/columns/read/read-column.js";
import { formatType } from "../../src/types/format-ddl.js";
import { rejection } from "../support/rejection.js";
import { scratchFolder } from "../support/scratch.js";

const folder = scratchFolder();

/** A file's types by column, and its rows, as a function would be given them. */
export async function readFile(path, { schema, args, ...options } = {}) {
  const table = await InputTable.open(path, schema, options);
  const columns = args?.map((name) => table.column(name)) ?? table.allColumns();
  const rows = [];
  for await (const batch of table.batches(columns)) {
    const values = batch.columns.map((column) => readColumn(column));
    for (let row = 0; row < batch.rowCount; row++) rows.push(values.map((column) => column[row]));
  }
  return { types: columns.map(({ name, type }) => `${name} ${formatType(type)}`).join(", "), rows };
}

/** Ways to read content as a file of this name: for its rows, or for the error that it gives. */
export function readerOf(name) {
  const read = (content, options) => {
    writeFileSync(join(folder, name), content);
    return readFile(join(folder, name), options);
  };
  const refusal = async (content, options) => (await rejection(read(content, options))).message;
  return { read, refusal };
}
