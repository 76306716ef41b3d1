import t from "tap";
import { Timestamp } from "../../src/types/timestamp.js";

t.test("it is a Date that keeps microseconds, before 1970 too", async (t) => {
  for (const micros of [0n, 1n, -1n, -1001n, 253402300799999999n, -8640000000000000000n]) {
    t.equal(Timestamp.fromEpochMicros(micros).epochMicros, micros);
  }
  t.ok(Timestamp.fromEpochMicros(0n) instanceof Date);
  t.equal(Timestamp.fromEpochMicros(-1n).toISOString(), "1969-12-31T23:59:59.999Z");
  t.equal(new Timestamp("1970-01-01T00:00:01Z").epochMicros, 1_000_000n);
});

t.test("a setter keeps the microseconds unless it sets the milliseconds", async (t) => {
  const after = (change) => {
    const timestamp = Timestamp.fromEpochMicros(1_000_456n);
    change(timestamp);
    return timestamp.epochMicros;
  };
  const results = [
    after((time) => time.setUTCDate(2)),
    after((time) => time.setUTCSeconds(5)),
    after((time) => time.setTime(7)),
    after((time) => time.setMilliseconds(0)),
    after((time) => time.setUTCHours(0, 0, 0, 0)),
  ];
  t.strictSame(results, [86_401_000_456n, 5_000_456n, 7000n, 1_000_000n, 0n]);
});

t.test("what is no bigint, or beyond a Date, is refused", async (t) => {
  t.throws(() => Timestamp.fromEpochMicros(5), {
    code: "ERR_INVALID_ARGUMENT",
    message: /number 5/,
  });
  t.throws(() => Timestamp.fromEpochMicros(2n ** 63n), { code: "ERR_INVALID_ARGUMENT" });
});
