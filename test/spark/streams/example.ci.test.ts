import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { cli, jsonLines } from "../../support/cli.js";
import { scratchFolder } from "../../support/scratch.js";
import { ROOT, sparkEnv } from "../../support/spark.js";
import { confOptions } from "../deploy/support.js";

const example = join(ROOT, "examples/sessions");
const [input, output] = [scratchFolder(), scratchFolder()];
const page = readFileSync(join(ROOT, "docs/streams.md"), "utf8");

/** Runs the job with one more file in its input, and gives every session written so far. */
async function runWith(t, file) {
  copyFileSync(join(example, file), join(input, file));
  const options = confOptions({ "spark.sql.session.timeZone": "UTC" });
  const args = ["submit", ...options, join(example, "job.ts"), input, output];
  const { code, stdout, stderr } = await cli(args, { env: await sparkEnv() });
  t.equal(code, 0, "the job ends well", { stderr });
  t.match(stdout, /^(batch \d+: \d+ sessions\n){2}$/);
  t.ok(page.includes(stdout), "and prints what the page shows", { stdout });
  const folder = join(output, "sessions");
  return readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".json"))
    .flatMap((name) => jsonLines(readFileSync(join(folder, name), "utf8")))
    .map(
      ({ user, start, end, clicks }) =>
        `${user} ${start.slice(11, 16)}-${end.slice(11, 16)} ${clicks}`,
    )
    .sort();
}

t.test("clicks are cut into sessions, with a restart half way", { timeout: 600_000 }, async (t) => {
  const early = ["a 09:00-09:20 2", "b 09:05-09:05 1"];
  t.strictSame(await runWith(t, "morning.jsonl"), early);
  // The first spans the restart, and a late click has made the second out of two.
  const late = ["a 11:40-12:05 2", "b 11:20-11:58 3", "c 12:10-12:10 1"];
  t.strictSame(await runWith(t, "afternoon.jsonl"), [...early, ...late].sort());
});
