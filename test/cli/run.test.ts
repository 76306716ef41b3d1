import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import t from "tap";
import { BIN, cli, jsonLines } from "../support/cli.js";
import { ROOT, run } from "../support/run.js";
import { folderWith, scratchFolder } from "../support/scratch.js";

const cwd = join(ROOT, "test/fixtures/cli");
const scratch = scratchFolder();
const runUdf = (words, input = "") =>
  cli(["run", "udfs.ts", ...words.split(" "), "--format", "jsonl"], { cwd, input });
const results = async (words, input) => jsonLines((await runUdf(words, input)).stdout);

t.test("every kind of function", async (t) => {
  const cases = {
    "greet --args team": ["red", "blue", "red"].map((team) => ({ greet: `hello ${team}` })),
    doubled: [58, 60, 38].map((doubled) => ({ doubled })),
    total: [{ total: 78 }],
    "total --by team,active": [
      { team: "red", active: true, total: 48 },
      { team: "blue", active: false, total: 30 },
    ],
    letters: [..."JoMüZo"].map((letter) => ({ letter })),
    "echo --args ZIP": ["01234", "98765", "00501"].map((ZIP) => ({ row: { ZIP } })),
    "members --by team": [
      { team: "red", names: ["José", "Zoë €"] },
      { team: "blue", names: ["Müller, Andy"] },
    ],
    "sizes --by team --right - --right-by colour": [
      { key: "red", left: 2, right: 1 },
      { key: "blue", left: 1, right: 0 },
      { key: "green", left: 0, right: 1 },
    ],
  };
  for (const [words, expected] of Object.entries(cases)) {
    t.strictSame(await results(`${words} -i people.csv`, "colour\ngreen\nred"), expected, words);
  }
});

t.test("parameters get the columns of their names, however they are written", async (t) => {
  const module = `import { aggregateUdf, udf } from "spark-node";
    const list = (...values) => values.join();
    export const a = udf((b, a) => list(b, a), "string");
    export const defaulted = udf((b, a = list(")")) => list(b, a), "string");
    export const lacking = udf(function (b, rate = 7) { return list(b, rate); }, "string");
    export const method = aggregateUdf({ init: () => "", add(_, b, a) { return list(b, a); } }, "string");
    export const native = udf(Math.max, "int");
    export const rest = udf((x, ...others) => list(x, ...others), "string");
    export const crossed = udf((b, x) => list(b, x), "string");`;
  const expected = {
    a: "2,1",
    defaulted: "2,1",
    lacking: "2,7",
    method: "2,1",
    native: 2,
    rest: "1,2",
    crossed: "1,2",
  };
  const check = async (source, name) => {
    const file = join(scratch, "parameters.ts");
    writeFileSync(file, source);
    const { stdout, stderr } = await cli(["run", file, name, "--format", "jsonl"], {
      input: "a,b\n1,2",
    });
    t.strictSame(jsonLines(stdout), [{ [name]: expected[name] }], stderr);
    t.equal(/Warning: .* parameter b does not/.test(stderr), name === "crossed");
  };
  for (const name of Object.keys(expected)) await check(module, name);
  await check(`${module}\nawait null;`, "a");
});

t.test("text that is not UTF-8 is replaced only when that is asked for", async (t) => {
  const args = ["run", "udfs.ts", "same", "--input-format", "text", "--format", "jsonl"];
  const input = Buffer.from("caf\xe9 au lait", "latin1");
  t.match(await cli(args, { cwd, input }), { code: 1, stderr: /not UTF-8/ });
  const { stdout } = await cli(args, { cwd, input, env: { SPARK_NODE_INVALID_UTF8: "replace" } });
  t.strictSame(jsonLines(stdout), [{ same: "caf\ufffd au lait" }]);
});

t.test("the input is no file that the module uses", async (t) => {
  const folders = unzipSync(readFileSync(join(ROOT, "test/fixtures/files/spark-folders.zip")));
  const options = { cwd: folderWith(folders) };
  const { code, stderr } = await cli(
    ["run", join(cwd, "udfs.ts"), "echo", "-i", "ancient.orc"],
    options,
  );
  t.equal(code, 0);
  t.notMatch(stderr, "--include");
});

t.test("vectors and shapes, in and out", async (t) => {
  const module = join(ROOT, "test/spark/aggregates/udfs.ts");
  const wkb = Buffer.from(`01010000000000000000000840${"00".repeat(8)}`, "hex").toString("base64");
  const input = JSON.stringify({ x: 3, v: [1, 2.5], g: { srid: 4326, wkb } });
  const options = ["--schema", "x double, v vector, g geography(4326)", "--format", "jsonl"];
  for (const [name, args, result] of [
    ["valuesOf", "v", [1, 2.5]],
    ["sparse", "x", { type: 0, size: 3, indices: [1], values: [3] }],
    ["xOf", "g", 3],
    ["pointAt", "x", { srid: 4326, wkb }],
  ]) {
    const { stdout } = await cli(["run", module, name, "--args", args, ...options], { input });
    t.strictSame(jsonLines(stdout), [{ [name]: result }]);
  }
});

t.test("a group larger than a batch, and no rows at all", async (t) => {
  const [{ names }] = await results("members --by team", `team,name\n${"a,b\n".repeat(25_000)}`);
  t.equal(names.length, 25_000);
  t.strictSame(await results("total", "age\n"), [{ total: 0 }]);
});

t.test("Parquet on standard input", async (t) => {
  const input = readFileSync(join(cwd, "types.snappy.parquet"));
  t.same(await results("same --args name", input), [
    { same: "José" },
    { same: null },
    { same: "" },
  ]);
});

t.test("the time zone and sparkFile", async (t) => {
  const args = ["run", "udfs.ts", "hour", "--time-zone", "Asia/Tokyo", "--schema", "at timestamp"];
  const { stdout } = await cli(args, { cwd, input: "at\n2020-01-31 09:00:00\n2020-01-31T09:00Z" });
  t.match(stdout, /\| 9 2020-01-31T00:00:00.000Z .*\n\| 18 2020-01-31T09:00:00.000Z/);
  writeFileSync(join(scratch, "motto.txt"), "onward");
  t.same(await results(`motto --files ${scratch}/motto.txt`, "a\n1"), [{ motto: "onward" }]);
});

t.test("stdout has only results, and a timer does not hold the process", async (t) => {
  const { code, stdout, stderr } = await runUdf("noisy", "name\nAnn");
  t.same({ code, stdout }, { code: 0, stdout: '{"noisy":"Ann"}\n' });
  t.equal(stderr, "noisy gets (name string) from standard input\nfrom console\nfrom stdout\n");
});

t.test("what may have been misread is told", async (t) => {
  const input = "Sales\nname,age,day\nAnn,1,1/2/2024\nBo,about 2,\nTotal,3,";
  const { stderr } = await runUdf("echo", input);
  t.match(stderr, /line 2: taking this for the header/);
  t.match(stderr, /line 4, column age: "about 2" is not a number/);
  t.match(stderr, /line 3, column day: "1\/2\/2024" is not an ISO date/);
  t.match(stderr, /line 5: this looks like a row of totals/);
});

t.test("a large file streams, with progress, and a closed pipe ends it quietly", async (t) => {
  const file = join(scratch, "large.csv");
  writeFileSync(file, `text\n${`${"x".repeat(199)}\n`.repeat(25_000)}`);
  const whole = await runUdf(`same -i ${file}`);
  t.equal(jsonLines(whole.stdout).length, 25_000);
  t.match(whole.stderr, /large.csv: read 4 MB of 5 MB \(8\d%\)/);

  // The input has no end, so only a reader that streams can answer.
  const script = 'yes Ann | "$0" run udfs.ts greet --format csv | head -2; echo "${PIPESTATUS[1]}"';
  const { stdout, stderr } = await run("bash", ["-c", script, BIN], { cwd });
  t.equal(stdout, "greet\nhello Ann\n0\n");
  t.notMatch(stderr, /EPIPE|ERR_/);
});

t.test("a closed stderr costs no result", async (t) => {
  const script = '{ "$0" run udfs.ts total -i people.csv --format csv 2>&1 >&3 | true; } 3>&1';
  t.equal((await run("bash", ["-c", script, BIN], { cwd })).stdout, "total\n78\n");
});

t.test("a function's failure is reported as the worker reports it", async (t) => {
  const cases = {
    throw:
      /\[ERR_FUNCTION_FAILED\] misbehave\("throw"\) threw RangeError: bad \\u001b\[2Jrow\n.*udfs.ts:\d+/,
    timer: /\[ERR_FUNCTION_FAILED\] misbehave threw from a timer/,
    reject: /\[ERR_FUNCTION_FAILED\] misbehave left a rejection unhandled/,
    hang: /\[ERR_NEVER_SETTLES\] misbehave is waiting/,
    exit: /\[ERR_WORKER_DIED\] misbehave ended the process with exit code 0/,
  };
  for (const [how, stderr] of Object.entries(cases)) {
    t.match(await runUdf("misbehave", `how\n${how}`), { code: 1, stderr }, how);
  }
});

t.test("a mistake is refused with its remedy", async (t) => {
  const cases = {
    gret: /exports no function gret\. Did you mean greet\?/,
    "greet -i people.csv --args nmae": /no column nmae\. Did you mean name\?/,
    "same -i people.csv": /same takes \(text\).*--args/,
    "greet -i missing.csv": /ERR_FILE_NOT_FOUND.*missing.csv/,
    "greet --by team": /takes no keys/,
    members: /needs keys.*--by/,
    "sizes --by team": /needs a second input/,
    "sizes -i people.csv --by team --right people.csv --right-by age": /same types/,
    "echo --schema `a`int": /^\[ERR_INVALID_INPUT\] standard input, line 2, column a:/m,
  };
  for (const [words, message] of Object.entries(cases)) {
    const { code, stdout, stderr } = await runUdf(words, "a\nx");
    t.same({ code, stdout }, { code: 1, stdout: "" }, words);
    t.match(stderr, message);
  }
});

t.test("the manual's example fails on its row, and then is mended", async (t) => {
  const options = { cwd: join(ROOT, "examples/debugging") };
  const failed = await cli(["run", "udfs.ts", "domain", "--input", "people.csv"], options);
  t.match(failed.stderr, /domain\("andy.example.org"\) threw TypeError.*\n.*udfs.ts:5:15/);
  const mended = await cli(["run", "mended.ts", "domain", "--input", "people.csv"], options);
  t.match(mended.stdout, "| example.com |\n| NULL        |");
});
