import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { BIN, cli, jsonLines } from "../support/cli.js";
import { nodeBinary } from "../support/node-versions.js";
import { run } from "../support/run.js";

const UDFS = `import { batchUdf, udf } from "spark-node";
interface Erased {
  field: string;
}
export const lengths = batchUdf((texts: string[]) => texts.map((it) => JSON.parse(it).length), "int", { onError: "capture" });
export const busy = udf(function count(text: string) {
  let sum = text.length;
  for (let at = 0; at < 2e8; at++) sum = (sum * 31 + at) | 0;
  return sum;
}, "int");
export const hangs = udf(async (text: string) => {
  await null;
  if (text === "loop") for (;;);
  await new Promise((resolve) => setTimeout(resolve, 10));
  return text === "pattern" ? String(/(a+)+$/.test("a".repeat(60) + "!")) : text;
}, "string", { timeout: 400, onError: "capture" });`;

t.test("run diverts bad rows, and says so", async (t) => {
  const cwd = t.testdir({ "udfs.ts": UDFS });
  const { code, stdout, stderr } = await cli(["run", "udfs.ts", "lengths", "--format", "jsonl"], {
    cwd,
    input: "text\n[1]\nno\n",
  });
  t.equal(code, 0);
  t.match(jsonLines(stdout), [
    { lengths: { value: 1, error: null } },
    { lengths: { value: null, error: { code: "ERR_FUNCTION_FAILED" } } },
  ]);
  t.match(stderr, /^lengths: 1 of 2 rows failed\. The first: lengths\("no"\)/m);
});

t.test(
  "--profile writes a profile in the module's own lines, and prints the hottest",
  async (t) => {
    const cwd = t.testdir({ "udfs.ts": UDFS });
    const { stderr } = await cli(["run", "udfs.ts", "busy", "--profile", "out.cpuprofile"], {
      cwd,
      input: "text\na\n",
    });
    t.match(stderr, /^The hottest lines:\n +[\d.]+% {2}udfs\.ts:8 count$/m);
    const { nodes, samples, timeDeltas } = JSON.parse(
      readFileSync(join(cwd, "out.cpuprofile"), "utf8"),
    );
    t.equal(samples.length, timeDeltas.length);
    t.match(nodes.find(({ callFrame }) => callFrame.functionName === "count").callFrame, {
      url: /^file:.*\/udfs\.ts$/,
      lineNumber: 5,
    });
  },
);

for (const version of [20, 26] as const) {
  t.test(`on Node ${version}, a timeout stops what comes after an await`, async (t) => {
    const cwd = t.testdir({ "udfs.ts": UDFS });
    const { stdout } = await run(
      await nodeBinary(version),
      [BIN, "run", "udfs.ts", "hangs", "--format", "jsonl"],
      { cwd, input: "text\nloop\na\npattern\nb\nloop\nc\n" },
    );
    t.same(
      jsonLines(stdout).map(({ hangs }) => hangs.value ?? hangs.error.code),
      ["ERR_TIMEOUT", "a", "ERR_TIMEOUT", "b", "ERR_TIMEOUT", "c"],
    );
  });
}
