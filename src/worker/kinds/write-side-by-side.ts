import type { ColumnData } from "../../columns/batch.js";
import { sliceColumn } from "../../columns/slice-column.js";
import type { TaskOutput } from "../task.js";

/**
 * Writes columns of `rowCount` rows each, which come in pieces of their own sizes, as batches.
 * A piece is asked for only when the one before it has been sent.
 */
export async function writeSideBySide(
  columns: readonly (Iterator<ColumnData> | AsyncIterator<ColumnData>)[],
  rowCount: number,
  output: TaskOutput,
): Promise<void> {
  const unsent: (ColumnData | undefined)[] = [];
  for (let written = 0; written < rowCount;) {
    const pieces: ColumnData[] = [];
    for (const [index, column] of columns.entries()) {
      pieces.push(unsent[index] ?? ((await column.next()).value as ColumnData));
    }
    const length = Math.min(...pieces.map((piece) => piece.length));
    const heads = pieces.map((piece, index) => {
      const isWhole = piece.length === length;
      unsent[index] = isWhole ? undefined : sliceColumn(piece, length, piece.length);
      return isWhole ? piece : sliceColumn(piece, 0, length);
    });
    await output.write({ rowCount: length, columns: heads });
    written += length;
  }
}
