import fc from "fast-check";
import { SparkNodeError } from "../../src/errors.js";
import { SPARK_LINES } from "../../src/protocol/spark-lines.js";
import { recordings, runRecorded } from "./recordings.js";

const TASKS = SPARK_LINES.flatMap((line) =>
  Object.entries(recordings(line)).map(([name, { sent }]) => ({ line, name, sent })),
);

const EXTREMES = [0, 1, -1, -2, -8, 255, 65_536, 2 ** 24, 2 ** 31 - 1, -(2 ** 31)];

/** The Arrow messages are at the end, and so a change is as often counted from there. */
const change = fc.record({
  at: fc.nat(),
  within: fc.constantFrom(200, 1500, Infinity),
  fromEnd: fc.boolean(),
  how: fc.constantFrom("byte", "intBE", "intLE", "drop", "repeat"),
  value: fc.oneof(fc.constantFrom(...EXTREMES), fc.integer()),
});

function apply(bytes, { at, within, fromEnd, how, value }) {
  const distance = at % Math.min(within, bytes.length - 4);
  const position = fromEnd ? bytes.length - 4 - distance : distance;
  const [head, tail] = [bytes.subarray(0, position), bytes.subarray(position)];
  if (how === "drop") return Buffer.concat([head, tail.subarray(1 + (value & 7))]);
  if (how === "repeat") return Buffer.concat([head, tail.subarray(0, 1 + (value & 7)), tail]);
  const changed = Buffer.from(bytes);
  if (how === "byte") changed[position] = value;
  else if (how === "intBE") changed.writeInt32BE(value, position);
  else changed.writeInt32LE(value, position);
  return changed;
}

/** A damaged task may still be a valid one. Otherwise it must end in one of our own errors. */
export const damageIsSurvived = fc.asyncProperty(
  fc.nat(TASKS.length - 1),
  fc.array(change, { minLength: 1, maxLength: 4 }),
  async (index, changes) => {
    const { line, sent } = TASKS[index];
    await runRecorded(line, [changes.reduce(apply, sent)]).catch((error) => {
      if (!(error instanceof SparkNodeError)) throw error;
    });
  },
);
