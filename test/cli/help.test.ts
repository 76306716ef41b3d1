import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { cli } from "../support/cli.js";
import { ROOT } from "../support/run.js";

const COMMANDS = ["submit", "build", "serve", "run", "replay", "doctor"];
const manual = readFileSync(join(ROOT, "docs/cli.md"), "utf8");

t.test("every command has help with an example, and the manual has its options", async (t) => {
  const { stdout: overview } = await cli(["--help"]);
  t.same(overview.match(/(?<=^ {2})[a-z]+(?= \[)/gm), [...COMMANDS, "help"]);
  for (const command of COMMANDS) {
    const { code, stdout, stderr } = await cli([command, "--help"]);
    t.same({ code, stderr }, { code: 0, stderr: "" }, command);
    t.match(stdout, new RegExp(`Examples?:\n  spark-node ${command}`));
    const options = stdout.match(/(?<=^ {2}(?:-\w, )?)--(?!help)[\w-]+/gm) ?? [];
    t.same(
      options.filter((option) => !manual.includes(`\`${option}`)),
      [],
    );
  }
});

t.test("a typo gets the nearest name, on stderr, and a failing exit code", async (t) => {
  const cases = {
    replya: "replay",
    "submit --mastr local job.ts": "--master",
    "build udfs.ts -o udfs.zip --ouput x": "--output",
    "serve --dir x --http-prot 1": "--http-port",
    "serve --dir x --log-level wran": "warn",
    "run udfs.ts f --inptu x": "--input",
    "run udfs.ts f --format json": "jsonl",
    "replay x --frame": "--frames",
    "doctor --sidcar x": "--sidecar",
  };
  for (const [words, name] of Object.entries(cases)) {
    const { code, stdout, stderr } = await cli(words.split(" "));
    t.same({ code, stdout }, { code: 1, stdout: "" }, words);
    t.match(stderr, `Did you mean ${name}?`);
  }
});

t.test("a command that lacks its arguments fails", async (t) => {
  for (const words of [[], ["submit"], ["build"], ["serve"], ["run"], ["replay"]]) {
    t.match(await cli(words), { code: 1, stdout: /^$/, stderr: /\w/ }, words.join());
  }
});
