import { readdirSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { interruptedJob } from "./recovery.js";

t.test("Ctrl-C in the middle of a callback", { timeout: 600_000 }, async (t) => {
  const { code, stderr, streams } = await interruptedJob(undefined, (job) => job.kill("SIGINT"));
  t.equal(code, 130);
  t.notMatch(stderr, /^\s+at /m, "no stack is printed");
  for (const { checkpoint } of streams) {
    const commits = readdirSync(join(checkpoint, "commits")).filter((name) => /^\d/.test(name));
    t.strictSame(commits, ["0"], "the unfinished batch is not committed");
  }
});
