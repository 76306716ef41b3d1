import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputTable } from "../../src/cli/run/input-table.js";
import { readColumn } from "../../src/columns/read/read-column.js";
import { formatType } from "../../src/types/format-ddl.js";
import { rejection } from "../support/rejection.js";
import { scratchFolder } from "../support/scratch.js";

const folder = scratchFolder();

let notes = [];
const reporter = { note: (message) => notes.push(message), progress: () => () => {} };

/** What the last read told its user. */
export const lastNotes = () => notes.join("\n");

/** A file's types by column, and its rows, as a function would be given them. */
export async function readFile(path, { schema, args, ...options } = {}) {
  notes = [];
  const table = await InputTable.open(path, schema, options, reporter);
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

/** A new folder that has each content under its path. */
export function folderOf(files) {
  const root = mkdtempSync(join(folder, "table-"));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), content);
  }
  return root;
}

/** The name that Spark gives a task's file. */
export const partName = (task, extension) =>
  `part-0000${task}-5d513b44-e495-4033-a890-0992a9653930-c000.${extension}`;
