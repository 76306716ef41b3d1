import { join } from "node:path";
import fc from "fast-check";
import t from "tap";
import { statefulUdf } from "spark-node";
import { buildArchive } from "../../src/archive/build-archive.js";
import { EvalType } from "../../src/protocol/eval-types.js";
import { readChangedType, storedSchema } from "../../src/protocol/state-format.js";
import { formatType } from "../../src/types/format-ddl.js";
import { parseType } from "../../src/types/parse-ddl.js";
import { closeState, KeyState } from "../../src/worker/state/key-state.js";
import { StateCodec } from "../../src/worker/state/state-codec.js";
import { arbitraryValue } from "../columns/arbitrary-value.js";
import { assertSame } from "../columns/support.js";
import { cli, jsonLines } from "../support/cli.js";
import { runFunction } from "../support/run-function.js";
import { ROOT } from "../support/run.js";
import { arbitraryType } from "../types/arbitrary-type.js";

const code = "ERR_INVALID_ARGUMENT";
const EXAMPLE = join(ROOT, "examples/sessions");

t.test("a state of any type comes back exactly", async (t) => {
  const states = arbitraryType().chain((type) =>
    fc.tuple(fc.constant(type), arbitraryValue(type, false)),
  );
  const claim = fc.property(states, ([type, value]) => {
    fc.pre(value !== null);
    const codec = new StateCodec(formatType(type));
    assertSame(codec.decode(codec.encode(value)), value);
  });
  t.doesNotThrow(() => fc.assert(claim, { seed: 208, numRuns: 1000, includeErrorInReport: true }));
});

t.test("format 1 stays as protocol-docs/state.md shows it", async (t) => {
  const ddl = "n int, tags array<string>";
  const codec = new StateCodec(ddl);
  const bytes = codec.encode({ n: 7, tags: ["hi", null] });
  t.equal(bytes.toString("hex"), "01101c7a0e01010700000001020000000102000000020000006869");
  t.equal(
    formatType(storedSchema(parseType(ddl))),
    "struct<value:binary,`statefulUdf state struct<n:int,tags:array<string>>`:" +
      "struct<_0:decimal(17,0),_1:decimal(17,12),_2:decimal(23,10),_3:decimal(16,14)>>",
  );

  t.throws(() => new StateCodec("n int, notes array<string>").decode(bytes), {
    code: "ERR_STATE_TYPE_CHANGED",
  });
  t.throws(() => codec.decode(Buffer.from(bytes).fill(2, 0, 1)), { code: "ERR_FORMAT_VERSION" });
  for (const damaged of [bytes.subarray(0, -1), Buffer.concat([bytes, bytes])]) {
    t.throws(() => codec.decode(damaged), { code: "ERR_PROTOCOL", message: /damaged/ });
  }
  t.throws(() => codec.encode(null), { code: "ERR_VALUE_MISMATCH", message: /state\.remove/ });
  t.equal(readChangedType("Existing value schema: StructType()"), undefined);
});

t.test("the state argument", async (t) => {
  const clock = { hasTimedOut: false, batchTime: 1000, watermark: 5000 };
  const expiryAfter = (timeout, use) => {
    const state = new KeyState(1, clock, timeout);
    use(state);
    return closeState(state);
  };
  t.equal(
    expiryAfter("processingTime", (state) => state.expireAfter(0.5)),
    1001,
  );
  t.equal(
    expiryAfter("eventTime", (state) => state.expireAt(new Date(10))),
    10,
    "behind the watermark",
  );
  t.equal(
    expiryAfter("eventTime", (state) => state.expireAt(new Date(-1))),
    0,
  );
  t.equal(
    expiryAfter("eventTime", (state) => (state.expireAt(new Date()), state.remove())),
    undefined,
  );
  for (const [timeout, use, message] of [
    [undefined, (state) => state.expireAfter(1), /needs the option timeout: "processingTime"/],
    ["processingTime", (state) => state.expireAt(new Date()), /timeout: "eventTime"/],
    ["processingTime", (state) => state.expireAfter("10"), /takes milliseconds/],
    ["processingTime", (state) => state.expireAfter(Infinity), /takes milliseconds/],
    ["eventTime", (state) => state.expireAt(10), /takes a valid Date/],
    ["eventTime", (state) => state.expireAt(new Date(NaN)), /takes a valid Date/],
    [undefined, (state) => (closeState(state), (state.value = 2)), /after its call had ended/],
  ]) {
    t.throws(() => expiryAfter(timeout, use), { code, message });
  }
  t.throws(() => expiryAfter(undefined, (state) => (state.count = 1)), TypeError);
});

t.test("options are checked where the function is defined", async (t) => {
  const define = (options) => () => statefulUdf(() => [], "n int", options);
  const needed = { state: "int", outputMode: "update" };
  for (const [options, message] of [
    [undefined, /^statefulUdf\(\) needs Spark DDL.* "state"/],
    [{ state: "int" }, /needs "append" or "update"/],
    [{ ...needed, outputMode: "complete" }, /needs "append" or "update"/],
    [{ ...needed, timeout: 1000 }, /"processingTime" or "eventTime"/],
    [{ ...needed, arrow: true }, /no option "arrow"/],
  ]) {
    t.throws(define(options), { code, message });
  }
  t.throws(define({ ...needed, state: "integr" }), { code: "ERR_INVALID_DDL" });
});

t.test("a throw names the key", async (t) => {
  const f = statefulUdf(() => Promise.reject(new Error("no")), "n int", {
    state: "int",
    outputMode: "update",
  });
  const input = {
    evalType: EvalType.Group,
    schema: "k int",
    streams: [[[{ k: 1 }]]],
    offsets: [3, 1, 0, 0],
  };
  await t.rejects(runFunction(f, input), {
    message: /^f\(\{ k: 1 \}, rows, state\) threw Error: no/,
  });
});

t.test("run takes a file for a whole stream", async (t) => {
  const args = [
    "sessions.ts",
    "sessions",
    "-i",
    "morning.jsonl",
    "--by",
    "user",
    "--schema",
    "at timestamp",
  ];
  const { stdout, stderr } = await cli(["run", ...args, "--format", "jsonl"], { cwd: EXAMPLE });
  const found = jsonLines(stdout).map(({ user, clicks }) => `${user} ${clicks}`);
  t.strictSame(found.sort(), ["a 1", "a 2", "b 1", "b 1", "b 1"], stderr);
});

t.test("a .jar has no form for it", (t) =>
  t.rejects(buildArchive(join(EXAMPLE, "sessions.ts"), "sessions.jar"), {
    code,
    message: /Build a \.zip/,
  }),
);
