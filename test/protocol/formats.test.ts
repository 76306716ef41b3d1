import t from "tap";
import { decodeBundle, encodeBundle } from "../../src/protocol/bundle-format.js";
import { decodeCommand, encodeCommand } from "../../src/protocol/command.js";
import { layoutFor } from "../../src/protocol/spark-lines.js";
import { run } from "../support/run.js";

const header = {
  kind: "scalar",
  name: "f",
  returns: "int",
  skipNulls: false,
  concurrency: 1,
  arrow: false,
  bundleHash: "00",
  bundleSource: { in: "command" },
} as const;
const command = encodeCommand({ header, bundle: Buffer.from("code") });

t.test("a command", async (t) => {
  t.strictSame(decodeCommand(command), { header, bundle: Buffer.from("code") });

  const newer = Buffer.from(command);
  newer.writeUInt32BE(3, newer.indexOf('{"kind"') - 8);
  t.throws(() => decodeCommand(newer), {
    code: "ERR_FORMAT_VERSION",
    message: /format 3.*format 2/,
  });
  const formatOf = (bytes) => bytes.readUInt32BE(bytes.indexOf('{"kind"') - 8);
  const withPolicy = encodeCommand({
    header: { ...header, policy: { retries: 1 } },
    bundle: Buffer.of(),
  });
  t.strictSame(
    [formatOf(command), formatOf(withPolicy)],
    [1, 2],
    "only a policy needs a new worker",
  );
  t.throws(() => decodeCommand(command.subarray(0, -10)), { code: "ERR_PROTOCOL" });
  t.throws(() => decodeCommand(Buffer.from("\x80\x05pickle")), { code: "ERR_FUSED_WITH_PYTHON" });

  const python = await run("python3", ["-c", "import pickle, sys; pickle.load(sys.stdin.buffer)"], {
    input: command,
  });
  t.match(
    python.stderr,
    /RuntimeError: \[ERR_FUSED_WITH_PYTHON.*element_at/,
    "explains itself to Python",
  );
});

t.test("a bundle", async (t) => {
  const bundle = { code: "é", sourceMap: "{}", data: Buffer.of(1, 2) };
  const bytes = encodeBundle(bundle);
  t.strictSame(decodeBundle(bytes), bundle);
  t.throws(() => decodeBundle(bytes.subarray(0, -1)), { code: "ERR_PROTOCOL" });
  bytes.writeUInt32BE(7, 4);
  t.throws(() => decodeBundle(bytes), {
    code: "ERR_FORMAT_VERSION",
    message: /format 7.*format 2/,
  });
});

t.test("Spark versions", async (t) => {
  t.equal(layoutFor("4.3.17").line, "4.3", "a new patch release");
  t.equal(layoutFor("3.5.1-amzn-0").line, "3.5");
  for (const version of ["4.4.0", "4.30.0", "3.4.4", ""]) {
    t.throws(() => layoutFor(version), {
      code: "ERR_SPARK_VERSION",
      message: /3\.5, 4\.0, 4\.1, 4\.2, 4\.3/,
    });
  }
});
