import fc from "fast-check";
import t from "tap";
import { commands, decodeReply, encodeValue } from "../../src/driver/gateway/codec.js";

t.test("a call is one line for each part", async (t) => {
  const args = [null, true, 7, 2 ** 31, -0, 7n, { double: 1 }, { decimal: "1.50" }, { id: "o2" }];
  t.equal(
    commands.call({ id: "o1" }, "m", [...args, "a\\\r\nb", Uint8Array.of(0, 1, 2).subarray(1)]),
    "c\no1\nm\nn\nbtrue\ni7\nd2147483648\nd-0.0\nL7\nd1\nD1.50\nro2\nsa\\\\\\r\\nb\njAQI=\ne\n",
  );
});

t.test("values come back as they went, on one line", async (t) => {
  const values = fc.oneof(
    fc.string({ unit: "binary" }),
    fc.string({ unit: fc.constantFrom("\\", "n", "r", "\n", "\r", "e", "\u2028") }),
    fc.double(),
    fc.integer(),
    fc.bigInt(),
    fc.boolean(),
  );
  const survives = fc.property(values, (value) => {
    const line = encodeValue(value);
    return !/[\r\n]/.test(line) && Object.is(decodeReply(`!y${line}`).value, value);
  });
  t.doesNotThrow(() => fc.assert(survives, { seed: 1, numRuns: 2000 }));
});

t.test("replies", async (t) => {
  t.strictSame(decodeReply("!yv"), { kind: "value", value: null });
  t.strictSame(decodeReply("!yto3"), { kind: "object", id: "o3" });
  t.strictSame(decodeReply("!xro4"), { kind: "exception", id: "o4" });
  t.strictSame(decodeReply("!xsno\\nway"), { kind: "refusal", message: "no\nway" });
  for (const line of ["", "!y", "!y?", "HTTP/1.1 400"]) {
    t.throws(() => decodeReply(line), { code: "ERR_PROTOCOL" });
  }
});

t.test("what cannot cross is refused", async (t) => {
  for (const value of [undefined, {}, [], () => {}, "\ud800"]) {
    t.throws(() => encodeValue(value), { code: "ERR_INVALID_ARGUMENT" });
  }
});
