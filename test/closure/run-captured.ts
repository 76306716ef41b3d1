// Stands in for a worker: runs each bundle in the JSON on stdin, and prints what each gave in two
// tasks. The crates are in the folder that the argument names.
import { text } from "node:stream/consumers";
import { setRunningTask } from "../../src/functions/task-context.js";
import { hashBundle } from "../../src/protocol/bundle-format.js";
import { loadBundle } from "../../src/worker/code/load-bundle.js";
import { describeThrown } from "../../src/worker/failure.js";

setRunningTask({ context: {}, filesFolder: process.argv[2] });
const results = {};
for (const [label, { bundle }] of Object.entries(JSON.parse(await text(process.stdin)))) {
  if (!bundle) continue;
  const bytes = Buffer.from(bundle, "base64");
  const task = async () => {
    try {
      return await (await loadBundle(bytes, hashBundle(bytes))).instantiate()();
    } catch (error) {
      return describeThrown(error);
    }
  };
  results[label] = [await task(), await task()];
}
process.stdout.write(`\nRESULTS ${JSON.stringify(results)}\n`, () => process.exit());
