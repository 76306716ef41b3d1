import { readColumn } from "../../columns/read/read-column.js";
import { readRows, zipRows } from "../../columns/read/read-rows.js";
import type { StructField } from "../../types/data-type.js";
import type { Placeholder } from "../failure.js";
import type { TaskRun, WholeGroups } from "../task.js";
import { namedAsLeft } from "./cogroup-key.js";
import type { RowWriter } from "./row-writer.js";
import type { SideOffsets } from "./side-offsets.js";

type Row = Record<string, unknown>;

/**
 * Calls a group or cogroup function on each of the next groups that have arrived whole. Their rows
 * are read in one go, and nothing is awaited between groups unless it must be.
 */
export async function runWholeGroups(
  { input, calls }: TaskRun,
  sideOffsets: readonly SideOffsets[],
  writer: RowWriter,
  placeholders: readonly Placeholder[],
): Promise<void> {
  if (calls[0].functions[0].arrow) return;
  for (let groups; (groups = await input.nextWholeGroups?.(Infinity));) {
    const sides = groups.sides.map((side, index) => readSide(side, sideOffsets[index]));
    const [left, right] = sides;
    for (let group = 0; group < groups.count; group++) {
      const rows = left.rowsOf(group);
      const key =
        rows.length > 0 || !right
          ? left.keyOf(group)
          : namedAsLeft(right.keyOf(group), left.keyFields, right.keyFields);
      const args = right ? [key, rows, right.rowsOf(group)] : [key, rows];
      const waiting = writer.writeResultsOf({ args, shown: showKey(key, placeholders) });
      if (waiting) await waiting;
    }
  }
}

/** Made apart from any loop, so that it keeps only the key alive while results wait to be sent. */
export function showKey(key: unknown, placeholders: readonly Placeholder[]): () => unknown[] {
  return () => [key, ...placeholders];
}

function readSide(
  { fields, batch, starts }: WholeGroups["sides"][number],
  { keys, values }: SideOffsets,
): { keyFields: readonly StructField[]; rowsOf(group: number): Row[]; keyOf(group: number): Row } {
  const rows = readRows(values.fields(fields), values.columns(batch), batch.rowCount);
  // A key is read apart from its group's first row, since the function may change either.
  const keyColumns = keys.columns(batch).map((column) => {
    const all = readColumn(column);
    const firsts = new Array<unknown>(starts.length - 1);
    for (let group = 0; group < firsts.length; group++) firsts[group] = all[starts[group]];
    return firsts;
  });
  const keyFields = keys.fields(fields);
  const keyRows = zipRows(keyFields, keyColumns, starts.length - 1);
  return {
    keyFields,
    rowsOf: (group) => rows.slice(starts[group], starts[group + 1]),
    keyOf: (group) => keyRows[group],
  };
}
