import type { Batch, ColumnData } from "../../columns/batch.js";
import { readColumn } from "../../columns/read/read-column.js";
import { writeColumn } from "../../columns/write/write-column.js";
import { SparkNodeError } from "../../errors.js";
import type { TaskRun } from "../task.js";
import { argumentColumns, argumentsAt, isSkipped, resultFields } from "./arguments.js";
import { consume } from "./consume.js";
import { encodeResults } from "./encode-results.js";

const ROWS_PER_PIECE = 10_000;

/**
 * Spark joins the nth batch of results to the nth input row, so each call gives exactly one batch,
 * even an empty one. Surplus batches join the last row, so the task's last call alone can stream:
 * that covers every `FROM f(...)`.
 */
export async function runTable({ calls, input, output, options }: TaskRun): Promise<void> {
  const [call] = calls;
  const [fn] = call.functions;
  const noRows = writeColumn(fn.type, [], options);
  const write = (column: ColumnData): Promise<void> | undefined =>
    output.write({ rowCount: column.length, columns: [column] });

  const callOnce = async (args: unknown[], isLast: () => Promise<boolean>): Promise<void> => {
    let rows: unknown[] = [];
    const encode = (): ColumnData[] => [...encodeResults(fn, rows, options, () => args)];
    const streamIfLast = async (): Promise<void> => {
      if (!(await isLast())) return;
      for (const piece of encode()) await write(piece);
      rows = [];
    };
    if (!isSkipped(fn, args)) {
      await consume(fn, { args, shown: () => args }, (row) =>
        rows.push(fn.keeper.keep(row)) === ROWS_PER_PIECE ? streamIfLast() : undefined,
      );
    }
    const pieces = rows.length === 0 ? [noRows] : encode();
    if (pieces.length > 1 && !(await isLast())) throw tooLarge(rows.length);
    for (const piece of pieces) await write(piece);
  };

  output.open(resultFields(calls), options);
  for (let batch = await input.nextBatch(); batch;) {
    const { rowCount } = batch;
    const values = argumentColumns(call, batch).map((column) => readColumn(column));
    let following: Promise<Batch | undefined> | undefined;
    const next = (): Promise<Batch | undefined> => (following ??= input.nextBatch());
    for (let row = 0; row < rowCount; row++) {
      await callOnce(argumentsAt(values, row), async () => row === rowCount - 1 && !(await next()));
    }
    batch = await next();
  }
}

function tooLarge(rowCount: number): SparkNodeError {
  return new SparkNodeError(
    "ERR_TOO_LARGE",
    `one call gave ${rowCount} rows, which is too much for the single batch that Spark takes ` +
      "for each row of a LATERAL join. Use partitionUdf, which streams its results.",
  );
}
