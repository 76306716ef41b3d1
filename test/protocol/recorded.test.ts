import assert from "node:assert/strict";
import fc from "fast-check";
import t from "tap";
import { ByteQueue } from "../../src/protocol/byte-queue.js";
import { layoutFor, SPARK_LINES } from "../../src/protocol/spark-lines.js";
import { readTaskPreamble } from "../../src/protocol/task-preamble.js";
import { parseWhole } from "../../src/protocol/wire-reader.js";
import { damageIsSurvived } from "../support/corrupt.js";
import { recordings, runRecorded } from "../support/recordings.js";
import { rejection } from "../support/rejection.js";

const SEED = 20_261;
const rows = (...numbers) => [numbers.map((n) => ({ n }))];
const EXPECTED = {
  scalar: [[4, 8, 12, 16, 20], [..."aaaéé"].map((shop) => `${shop} in Europe/Paris`)],
  nested: [[{ a: ["1.50", null], m: new Map([[1, "2020-01-31"]]) }]],
  aggregate: [[6, 9]],
  window: [[1, 3, 6, 4, 9]],
  table: rows(3, -3),
  partition: rows(1, 2, 3, 4, 5),
  group: rows(3, 2),
  cogroup: rows(31, 20),
  "new state": rows(203, 202),
  "stored state": rows(205, 205),
};

for (const line of SPARK_LINES) {
  await t.test(`Spark ${line}`, async (t) => {
    const tasks = recordings(line);
    for (const [name, expected] of Object.entries(EXPECTED)) {
      const { sent } = tasks[name];
      t.strictSame(await runRecorded(line, [sent]), expected, name);
      const bytes = Array.from(sent, (byte) => Buffer.of(byte));
      t.strictSame(await runRecorded(line, bytes), expected, `${name}, a byte at a time`);
    }

    const cuts = fc.tuple(
      fc.constantFrom(...Object.keys(EXPECTED)),
      fc.array(fc.nat(), { minLength: 1 }),
    );
    const splitAndCut = fc.asyncProperty(cuts, async ([name, numbers]) => {
      const { sent } = tasks[name];
      // The last int belongs to the connection, and not to the task's input.
      const points = numbers.map((n) => n % (sent.length - 4)).sort((a, b) => a - b);
      const chunks = [0, ...points].map((start, index) => sent.subarray(start, points[index]));
      assert.deepEqual(await runRecorded(line, chunks), EXPECTED[name]);
      assert.equal(
        (await rejection(runRecorded(line, chunks.slice(0, -1)))).code,
        "ERR_CONNECTION_CLOSED",
      );
    });
    await t.resolves(
      fc.assert(splitAndCut, { seed: SEED }),
      "split anywhere, and cut short anywhere",
    );

    const queue = new ByteQueue();
    queue.push(tasks.broadcast.sent);
    t.match(parseWhole(readTaskPreamble(queue, layoutFor(line))), {
      identity: { partitionId: 0, attemptNumber: 0, cpus: 1 },
      broadcasts: { removed: [], added: [{ id: /^\d+$/, path: /^\// }] },
    });
  });
}

await t.test("damaged tasks", (t) =>
  t.resolves(fc.assert(damageIsSurvived, { seed: SEED, numRuns: 5000 })),
);

await t.test("one line's bytes are never taken for another's", async (t) => {
  for (const sentBy of SPARK_LINES) {
    for (const readAs of SPARK_LINES.filter((line) => line !== sentBy)) {
      const error = await rejection(runRecorded(readAs, [recordings(sentBy).scalar.sent]));
      t.match(error.code, /^ERR_(PROTOCOL|CONNECTION_CLOSED)$/, `${sentBy} as ${readAs}`);
    }
  }
});
