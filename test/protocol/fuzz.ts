// The long form of the corruption test: npm run fuzz -- [seconds] [seed]
import fc from "fast-check";
import { damageIsSurvived } from "../support/corrupt.js";

const [seconds = 300, seed = Date.now()] = process.argv.slice(2).map(Number);
const result = await fc.check(damageIsSurvived, {
  seed,
  numRuns: Number.MAX_SAFE_INTEGER,
  interruptAfterTimeLimit: seconds * 1000,
  endOnFailure: true,
});
console.log(`${result.numRuns} damaged tasks, seed ${seed}.`);
if (result.failed) {
  console.error(JSON.stringify(result.counterexample), result.errorInstance);
  process.exitCode = 1;
}
