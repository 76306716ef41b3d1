import { writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { scratchFolder } from "../support/scratch.js";
import { ROOT, run } from "../support/spark.js";

const cwd = scratchFolder();
const submit = (source) => {
  writeFileSync(join(cwd, "job.ts"), source);
  return run(join(ROOT, "bin/spark-node"), ["submit", "job.ts"], { cwd });
};

await t.test("a job that is left at a top-level await has failed", async (t) => {
  t.match(await submit("await new Promise(() => {});"), { code: 13, stderr: /top-level await/ });
  t.match(await submit("await new Promise(() => setTimeout(process.exit, 1, 0));"), { code: 0 });
  t.match(await submit('await new Promise((done) => process.once("beforeExit", done));'), {
    code: 0,
  });
});
