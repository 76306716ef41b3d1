import { byteSize } from "../../columns/concat-columns.js";
import type { TaskRun } from "../task.js";
import { resultFields } from "./arguments.js";
import { encodeResults } from "./encode-results.js";
import { WHOLE_GROUP } from "./fold.js";
import { RunSize } from "./run-size.js";
import { writeSideBySide } from "./write-side-by-side.js";

/** The output of a task of aggregates: a row for each group, and a column for each call. */
export class GroupResults {
  readonly #size = new RunSize();

  constructor(private readonly run: TaskRun) {
    run.output.open(resultFields(run.calls), run.options);
  }

  /** How many groups to gather for the next write. */
  get count(): number {
    return this.#size.count;
  }

  write(results: readonly (readonly unknown[])[]): Promise<void> {
    const { calls, options, output } = this.run;
    const columns = calls.map(({ functions: [fn] }, index) => [
      ...encodeResults(fn, results[index], options, () => WHOLE_GROUP),
    ]);
    const count = results[0].length;
    const bytes = columns.flat().reduce((sum, piece) => sum + byteSize(piece), 0);
    this.#size.adapt(count, bytes);
    const pieces = columns.map((column) => column.values());
    return writeSideBySide(pieces, count, output);
  }
}
