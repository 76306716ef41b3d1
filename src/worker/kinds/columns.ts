import type { Batch, ColumnData } from "../../columns/batch.js";
import type { LoadedFunction } from "../code/load-function.js";
import type { TaskRun } from "../task.js";
import { argumentColumns, resultFields } from "./arguments.js";
import { applyScalar } from "./scalar.js";
import { applyVector } from "./vector.js";
import { writeSideBySide } from "./write-side-by-side.js";

interface Started {
  readonly rowCount: number;
  readonly results: AsyncIterator<ColumnData>[];
}

/** Runs the `udf` and `vectorUdf` calls that Spark has fused into one task: a column for each. */
export async function runColumns(run: TaskRun): Promise<void> {
  const { calls, input, output, options, tries } = run;
  const start = (batch: Batch | undefined): Started | undefined =>
    batch && {
      rowCount: batch.rowCount,
      results: calls.map((call) =>
        applyChain(call.functions, argumentColumns(call, batch), batch.rowCount, run),
      ),
    };

  // While a batch's last calls are in flight, the next batch's take the free places.
  const ahead: { next?: Promise<Started | undefined>; isWanted: boolean } = { isWanted: false };
  tries.onStarving = () => {
    if (ahead.next || !ahead.isWanted) return;
    ahead.next = input.nextBatch(true).then((batch) => {
      const started = start(batch);
      return started && { ...started, results: started.results.map(begin) };
    });
    ahead.next.catch(() => undefined);
  };

  output.open(resultFields(calls), options);
  for (;;) {
    const current = ahead.next ? await keepingAlive(ahead.next) : start(await input.nextBatch());
    if (!current) return;
    Object.assign(ahead, { next: undefined, isWanted: true });
    await writeSideBySide(current.results, current.rowCount, output);
    ahead.isWanted = false;
    // Spark may send no more until it has these, and the read that would flush them has begun.
    if (ahead.next) await output.flush?.();
  }
}

/** Sets a column's calls going before its first piece is asked for. */
function begin(pieces: AsyncIterator<ColumnData>): AsyncIterator<ColumnData> {
  const first = [pieces.next()];
  first[0].catch(() => undefined);
  return { next: () => first.pop() ?? pieces.next() };
}

/** A read ahead does not keep the process alive, so that a promise which never settles still shows. */
function keepingAlive<T>(read: Promise<T>): Promise<T> {
  const timer = setInterval(() => undefined, 60_000);
  return read.finally(() => clearInterval(timer));
}

/** Each result is encoded before the next function reads it, as if Spark had stored it. */
async function* applyChain(
  [fn, ...outer]: readonly LoadedFunction[],
  columns: readonly ColumnData[],
  rowCount: number,
  run: TaskRun,
): AsyncGenerator<ColumnData> {
  const apply = fn.kind === "vector" ? applyVector : applyScalar;
  for await (const piece of apply(fn, columns, rowCount, run)) {
    if (outer.length === 0) yield piece;
    else yield* applyChain(outer, [piece], piece.length, run);
  }
}
