import { fromVector } from "../../columns/arrow/from-arrow.js";
import { toVector } from "../../columns/arrow/to-arrow.js";
import type { ColumnData } from "../../columns/batch.js";
import { formatType } from "../../types/format-ddl.js";
import type { LoadedFunction } from "../code/load-function.js";
import { explainMismatch, functionFailed, Placeholder, wrongResult } from "../failure.js";
import type { TaskRun } from "../task.js";

/** Calls a `vectorUdf` on a batch. The results come in as many pieces as its vector has chunks. */
export async function* applyVector(
  fn: LoadedFunction,
  columns: readonly ColumnData[],
  rowCount: number,
  { options, onEnter }: TaskRun,
): AsyncGenerator<ColumnData> {
  const call = fn.fn as (...vectors: unknown[]) => unknown;
  const vectors = columns.map((column) => toVector(column));
  const shown = (): Placeholder[] =>
    columns.map(({ type }) => new Placeholder(`Vector<${formatType(type)}>[${rowCount}]`));

  onEnter(fn.name);
  let result: unknown;
  try {
    result = await call(...vectors);
  } catch (thrown) {
    throw functionFailed(fn, shown(), thrown);
  }

  let pieces: ColumnData[];
  try {
    pieces = fromVector(fn.type, result, options);
  } catch (error) {
    throw explainMismatch(error, fn, shown);
  }
  const count = pieces.reduce((sum, { length }) => sum + length, 0);
  if (count !== rowCount) {
    const problem = `It gave ${count} values for ${rowCount} rows. Give one value for each row.`;
    throw wrongResult(fn, shown(), problem);
  }
  yield* pieces.filter(({ length }) => length > 0);
}
