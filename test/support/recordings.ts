import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { tableFromIPC } from "apache-arrow";
import { decodeAccumulatorUpdate } from "../../src/protocol/accumulator-update.js";
import {
  END_OF_ARROW_STREAM,
  frameArrowMessage,
  readArrowMessage,
} from "../../src/protocol/arrow-stream.js";
import { ByteQueue } from "../../src/protocol/byte-queue.js";
import { Marker } from "../../src/protocol/markers.js";
import { layoutFor } from "../../src/protocol/spark-lines.js";
import { readTaskPlan } from "../../src/protocol/task-plan.js";
import { readTaskPreamble } from "../../src/protocol/task-preamble.js";
import {
  parseWhole,
  readBlob,
  readBytes,
  readInt,
  readList,
  readText,
} from "../../src/protocol/wire-reader.js";
import { runTask } from "../../src/worker/run-task.js";
import { toTask } from "../../src/worker/task.js";
import { WireInput } from "../../src/worker/transport/wire-input.js";
import { readColumn } from "../../src/columns/read/read-column.js";
import { SparkNodeError } from "../../src/errors.js";

/** What real Spark sent for each task, and the answer that it took. See scripts/record-wire. */
export function recordings(line) {
  const file = new URL(`../fixtures/wire/${line}.json.gz`, import.meta.url);
  const tasks = Object.entries(JSON.parse(gunzipSync(readFileSync(file)).toString()));
  const bytes = (text) => Buffer.from(text, "base64");
  return Object.fromEntries(
    tasks.map(([name, { sent, answered }]) => [
      name,
      { sent: bytes(sent), answered: bytes(answered) },
    ]),
  );
}

/** Runs a task in this process, from bytes that arrive in `chunks`. Gives its result columns. */
export async function runRecorded(line, chunks) {
  const layout = layoutFor(line);
  const queue = new ByteQueue();
  const unread = chunks[Symbol.iterator]();
  const source = {
    async read(parse) {
      const parser = parse(queue);
      for (let step = parser.next(); ; step = parser.next()) {
        if (step.done) return step.value;
        const { done, value } = unread.next();
        if (done) throw new SparkNodeError("ERR_CONNECTION_CLOSED", "The recording has ended.");
        queue.push(value);
      }
    },
  };
  const preamble = await source.read((queue) => readTaskPreamble(queue, layout));
  const plan = await source.read((queue) => readTaskPlan(queue, layout));
  const results = [];
  const output = {
    open: (fields) => results.push(...fields.map(() => [])),
    write: ({ columns }) =>
      void columns.forEach((column, index) =>
        results[index].push(...Array.from(readColumn(column))),
      ),
  };
  await runTask(toTask(preamble, plan, layout), {
    input: new WireInput(source, layout, plan.evalType),
    output,
  });
  return results;
}

/** Reads a worker's answer as Spark does, with apache-arrow for the batches. */
export function* readAnswer(queue, line) {
  const answer = { batches: [] };
  for (;;) {
    const marker = yield* readInt(queue);
    if (marker === Marker.StartOfArrowStream) {
      const chunks = [];
      for (let message; (message = yield* readArrowMessage(queue));)
        chunks.push(...frameArrowMessage(message));
      const table = tableFromIPC(Buffer.concat([...chunks, END_OF_ARROW_STREAM]));
      answer.batches = table.batches.map(({ numRows }) => numRows);
      answer.rows = table.toArray().map(String);
    } else if (marker === Marker.Timing) {
      yield* readBytes(queue, 8 * (layoutFor(line).processingTime ? 6 : 5));
    } else if (marker === Marker.Exception) {
      return { ...answer, error: yield* readText(queue) };
    } else if (marker === Marker.EndOfData) {
      const updates = yield* readList(queue, () => readBlob(queue, "bytes in a command"));
      const isReusable = (yield* readInt(queue)) === Marker.EndOfStream;
      return {
        ...answer,
        added: updates.map(decodeAccumulatorUpdate).map(({ amount }) => amount),
        isReusable,
      };
    } else {
      throw new Error(`Spark knows no marker ${marker}.`);
    }
  }
}

export function parseAnswer(bytes, line) {
  const queue = new ByteQueue();
  queue.push(bytes);
  return parseWhole(readAnswer(queue, line));
}
