// Stands in for a worker: runs each bundle in the JSON on stdin, and prints what each gave.
import { text } from "node:stream/consumers";
import { hashBundle } from "../../src/protocol/bundle-format.js";
import { loadBundle } from "../../src/worker/code/load-bundle.js";
import { userStack } from "../../src/worker/code/user-stack.js";

const results = {};
for (const [label, { bundle }] of Object.entries(JSON.parse(await text(process.stdin)))) {
  if (!bundle) continue;
  const bytes = Buffer.from(bundle, "base64");
  try {
    results[label] = await loadBundle(bytes, hashBundle(bytes)).instantiate()();
  } catch (error) {
    results[label] = [error.message, ...userStack(error.stack)].join("\n");
  }
}
console.log(JSON.stringify(results));
