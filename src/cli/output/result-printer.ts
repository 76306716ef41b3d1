import type { Batch } from "../../columns/batch.js";
import { readColumn } from "../../columns/read/read-column.js";
import { decodeCommand } from "../../protocol/command.js";
import { EvalType } from "../../protocol/eval-types.js";
import type { StructField, StructType } from "../../types/data-type.js";
import type { Task, TaskOutput } from "../../worker/task.js";
import type { OutputFormat } from "../local/local-options.js";
import type { Formatter } from "./formatter.js";
import type { ResultStream } from "./result-stream.js";

type MakeFormatter = (fields: readonly StructField[]) => Formatter;

/** An aggregate's worker gives no keys: Spark puts them beside each result, and so do we. */
export interface GroupKeys {
  readonly fields: readonly StructField[];
  current(): readonly unknown[];
}

const GIVES_ROWS: readonly EvalType[] = [
  EvalType.Table,
  EvalType.Partition,
  EvalType.Group,
  EvalType.Stateful,
  EvalType.Cogroup,
];

export async function loadFormatter(format: OutputFormat): Promise<MakeFormatter> {
  if (format === "csv") return (await import("./csv-formatter.js")).csvFormatter;
  if (format === "jsonl") return (await import("./jsonl-formatter.js")).jsonlFormatter;
  return (await import("./table-formatter.js")).tableFormatter;
}

/** Prints a task's results: a column for each function, or the columns of the rows that it gives. */
export class ResultPrinter implements TaskOutput {
  rowCount = 0;
  readonly #givesRows: boolean;
  #formatter: Formatter | undefined;

  constructor(
    private readonly task: Task,
    private readonly makeFormatter: MakeFormatter,
    private readonly stream: ResultStream,
    private readonly keys?: GroupKeys,
  ) {
    this.#givesRows = GIVES_ROWS.includes(task.evalType);
  }

  open(fields: readonly StructField[]): void {
    const results = this.#givesRows
      ? (fields[0].type as StructType).fields
      : this.task.calls.map(({ commands }, at) => ({
          ...fields[at],
          name: decodeCommand(commands[commands.length - 1]).header.name,
        }));
    this.#formatter = this.makeFormatter(renameRepeats([...(this.keys?.fields ?? []), ...results]));
  }

  write({ columns, rowCount }: Batch): Promise<void> | undefined {
    const values = (this.#givesRows ? columns[0].children : columns).map((c) => readColumn(c));
    const key = this.keys?.current() ?? [];
    const rows = Array.from({ length: rowCount }, (_, row) => [
      ...key,
      ...values.map((column) => column[row]),
    ]);
    this.rowCount += rowCount;
    return this.stream.write(this.#formatter?.rows(rows) ?? "");
  }

  end(): Promise<void> | undefined {
    return this.stream.write(this.#formatter?.end() ?? "");
  }
}

/** A JSON parser would keep only the last of two equal names. */
function renameRepeats(fields: readonly StructField[]): StructField[] {
  const taken = new Set<string>();
  return fields.map((field) => {
    let name = field.name;
    for (let count = 2; taken.has(name); count++) name = `${field.name}_${count}`;
    taken.add(name);
    return { ...field, name };
  });
}
