import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { decodeCapture, encodeCapture } from "../../src/protocol/capture-format.js";
import { decodeCommand, encodeCommand } from "../../src/protocol/command.js";
import { cli } from "../support/cli.js";
import { ROOT } from "../support/run.js";
import { scratchFolder } from "../support/scratch.js";

const FIXTURE = join(ROOT, "test/fixtures/formats/captured_1.capture");
const bytes = readFileSync(FIXTURE);
const capture = decodeCapture(bytes);
const cwd = scratchFolder();
const temporary = join(cwd, "tmp");
mkdirSync(temporary);

const replay = (...args) => cli(["replay", ...args], { cwd, env: { TMPDIR: temporary } });

function save(name, content) {
  writeFileSync(join(cwd, name), content);
  return name;
}

function moduleOf(...names) {
  const exports = names.map(
    (name) => `export const ${name} = udf((c) => "${name} " + c, "string");`,
  );
  return save("udfs.ts", `import { udf } from "spark-node";\n${exports.join("\n")}`);
}

t.test(
  "a format 1 capture gives Spark's error, with no Java and none of the job's files",
  async (t) => {
    t.match(
      capture.error,
      /convert\("XYZ"\) threw Error: no rate to credits among 1\n.*captured.ts:10/,
    );
    t.same(await replay(FIXTURE), {
      code: 1,
      signal: null,
      stdout: "",
      stderr: `${capture.error}\n`,
    });
    t.same(readdirSync(temporary), [], "its files are gone again");
  },
);

t.test("--module runs other code on the same rows", async (t) => {
  const mended = (...args) => replay(FIXTURE, "--format", "csv", "--module", ...args);
  t.match(await mended(moduleOf("convert", "other")), {
    code: 0,
    stdout: "convert\nconvert EUR\nconvert XYZ\n",
  });
  t.match(await mended(moduleOf("covert")), {
    code: 1,
    stderr: /--function\. Did you mean covert/,
  });
  t.match(await mended("udfs.ts", "--function", "covert"), { code: 0, stdout: "covert XYZ" });
});

t.test(
  "an archive's function is matched by its export, and keeps its spare argument",
  async (t) => {
    const [call] = capture.plan.calls;
    const { header, bundle } = decodeCommand(call.commands[0]);
    const archived = { ...header, exportName: "count", spareArguments: 1 };
    const commands = [encodeCommand({ header: archived, bundle })];
    const calls = [{ arguments: [...call.arguments, ...call.arguments], commands }];
    save("archive.capture", encodeCapture({ ...capture, plan: { ...capture.plan, calls } }));
    save(
      "count.ts",
      'import { udf } from "spark-node"; export const count = udf((...a) => a.length, "int");',
    );
    const { stdout } = await replay("archive.capture", "--module", "count.ts", "--format", "csv");
    t.equal(stdout, "count\n1\n1\n");
  },
);

t.test("--frames lists the messages", async (t) => {
  const { code, stdout, stderr } = await replay(FIXTURE, "--frames");
  t.same({ code, stderr }, { code: 0, stderr: "" });
  t.match(stdout, /^> task +Spark 4\.3,[^]*> broadcast +0,[^]*> command +convert, scalar/);
  t.match(
    stdout,
    /> schema +struct<_0:string>\n> batch +2 rows.*\n> end of stream\n< error +\[ERR_/,
  );
});

t.test(
  "a file's name cannot lead outside the temporary folder, and omissions are told",
  async (t) => {
    const names = ["../../up.txt", join(cwd, "absolute.txt")];
    const files = [...capture.files, ...names.map((name) => ({ name, bytes: Buffer.from("x") }))];
    const changed = encodeCapture({ ...capture, files, omitted: ["the file model.bin"] });
    const { stderr } = await replay(save("changed.capture", changed));
    t.notOk(["up.txt", "absolute.txt"].some((name) => existsSync(join(cwd, name))));
    t.match(stderr, /omits the file model.bin[^]*up.txt is not restored[^]*no rate to credits/);
  },
);

t.test("a file that is no whole capture is refused", async (t) => {
  const newer = Buffer.from(bytes);
  newer.writeUInt32BE(2, 4);
  const cases = [
    [bytes.subarray(0, -1), /ERR_INVALID_CAPTURE.*cut short/],
    ["name\nAnn", /ERR_INVALID_CAPTURE.*not a task capture/],
    [newer, /ERR_FORMAT_VERSION.*format 2/],
  ];
  for (const [content, stderr] of cases) {
    t.match(await replay(save("bad.capture", content)), { code: 1, stderr });
  }
});
