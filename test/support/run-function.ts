import { captureValue } from "../../src/closure/capture-value.js";
import { makeCommand } from "../../src/functions/make-command.js";
import { readColumn } from "../../src/columns/read/read-column.js";
import { writeRowBatches } from "../../src/columns/write/write-rows.js";
import { definitionOf, displayName } from "../../src/functions/definition.js";
import { parseSchema } from "../../src/types/parse-ddl.js";
import { runTask } from "../../src/worker/run-task.js";

const OPTIONS = { timeZone: "UTC", largeVarTypes: false };
const IDENTITY = {
  partitionId: 0,
  stageId: 0,
  attemptNumber: 0,
  taskAttemptId: 0,
  cpus: 1,
  resources: {},
  localProperties: {},
};

function commandOf(f) {
  const definition = definitionOf(f);
  const { bundle, hash } = captureValue(
    definition.policy?.hasRetryIf ? [definition.fn, definition.retryIf] : definition.fn,
    "f",
  );
  return makeCommand(definition, displayName(definition, "f"), {
    hash,
    source: { in: "command" },
    bytes: bundle,
  });
}

/**
 * Runs a function, or a chain of them, in this process. `streams` are lists of batches, and a batch
 * is a list of rows. Gives the result's values, and the size of each batch of them.
 */
export async function runFunction(
  f,
  {
    evalType,
    schema,
    streams,
    offsets,
    streamsPerGroup = 1,
    task = {},
    onWrite = () => {},
    tries = undefined,
  },
) {
  const type = parseSchema(schema);
  const unread = streams.flatMap((batches) => [
    ...batches.flatMap((rows) => [...writeRowBatches(type, rows, OPTIONS)]),
    undefined,
  ]);
  let groupsLeft = streams.length / streamsPerGroup;
  const input = {
    fields: type.fields,
    nextGroup: async () => groupsLeft-- > 0,
    nextBatch: async () => unread.shift(),
  };
  const [values, sizes] = [[], []];
  const output = {
    open() {},
    write({ columns: [column], rowCount }) {
      for (const value of Array.from(readColumn(column))) values.push(value);
      sizes.push(rowCount);
      return onWrite(unread.length);
    },
  };
  const args = (offsets ?? type.fields.map((_, offset) => offset)).map((offset) => ({ offset }));
  const calls = [{ arguments: args, commands: [f].flat().map(commandOf) }];
  const whole = {
    evalType,
    settings: {},
    calls,
    identity: IDENTITY,
    filesFolder: ".",
    boundedWindows: [],
    ...task,
  };
  await runTask(whole, { input, output, tries });
  return { values, sizes };
}
