import Big from "big.js";
import Decimal from "decimal.js";
import { aggregateUdf, Timestamp } from "spark-node";
import t from "tap";
import { CONDITIONAL_SETTING, STEP_SETTING } from "../../src/protocol/aggregate-settings.js";
import { EvalType } from "../../src/protocol/eval-types.js";
import { StateBytes } from "../../src/worker/merge/state-bytes.js";
import { rejection } from "../support/rejection.js";
import { runFunction } from "../support/run-function.js";

/** One group, or one partition. Each run has a copy of its own of the function and its classes. */
async function step(name, f, schema, batches, { offsets = [0], conditional = "" } = {}) {
  const task = { settings: { [STEP_SETTING]: name, [CONDITIONAL_SETTING]: conditional } };
  const streams = [batches];
  return (await runFunction(f, { evalType: EvalType.Aggregate, schema, streams, offsets, task }))
    .values;
}

const fold = (f, ns) => step("fold", f, "n int, slot int", [ns.map((n) => ({ n, slot: 0 }))]);
const merge = (f, states) => step("merge", f, "state binary", [states.map((state) => ({ state }))]);
const acrossShuffle = async (f) => merge(f, [...(await fold(f, [1, 2])), ...(await fold(f, [3]))]);
const holding = (make) =>
  aggregateUdf({ init: () => 0, add: () => make(), merge: (a) => a, finish: () => 1 }, "int");

const sum = aggregateUdf({ init: () => 0, add: (a, n) => a + n, merge: (a, b) => a + b }, "int");

t.test("each key's rows are folded apart, and only those that pass the FILTER", async (t) => {
  const rows = [0, 1, 0, 2, 1].map((slot, at) => ({ n: 10 ** at, slot, counts: slot < 2 || null }));
  const batches = [rows.slice(0, 2), rows.slice(2)];
  const filtered = { offsets: [0, 1], conditional: "true" };
  const states = await step("fold", sum, "n int, counts boolean, slot int", batches, filtered);
  const totals = [];
  for (const state of states) totals.push(...(await merge(sum, [state, null, state])));
  t.strictSame(totals, [202, 20020, 0]);
  t.strictSame(await merge(sum, await step("sortedFold", sum, "n int", [[{ n: 7 }]])), [7]);
  t.strictSame(await merge(sum, []), [0], "no states are the first state");
});

t.test("a worker says once when its states have filled their memory", async (t) => {
  const rows = [0, 1, 2, 3].map((slot) => [{ n: 1, slot }]);
  const large = holding(() => new Uint8Array(3e6));
  const states = await step("fold", large, "n int, slot int", rows);
  t.strictSame(
    states.map((state) => state === null),
    [true, false, false, false, false],
  );
});

t.test("a state may be any data", async (t) => {
  const bytes = new StateBytes({ name: "f", fn: {} });
  const copy = (state) => bytes.decode(bytes.encode(state));
  const holes = Object.assign([1], { 3: 4, extra: true });
  for (const state of [
    ...[undefined, null, -0, NaN, 2n ** 80n, "half \ud83d", Symbol.for("shared"), holes],
    ...[new Map([[{ k: 1 }, new Set([1n])]]), new Date(5), /a+/giu, new URL("file:///a")],
    ...[Buffer.from("abc"), Float64Array.of(1, 2).subarray(1), Object.create(null)],
    JSON.parse('{"__proto__": 1, "constructor": 2}'),
  ]) {
    t.strictSame(copy(state), state);
  }
  t.equal(copy(Timestamp.fromEpochMicros(1001n)).epochMicros, 1001n);
  t.ok(copy(new RangeError("kept")) instanceof RangeError);
  t.ok(Object.isFrozen(copy(Object.freeze({ a: 1 }))));

  const ring = { length: 0, next: undefined };
  let last = ring;
  while (++ring.length < 50_000) last = last.next = { next: ring };
  const { first, again } = copy({ first: ring, again: ring });
  t.equal(first, again, "shared identity");
  let [at, length] = [first.next, 1];
  for (; at !== first; at = at.next) length++;
  t.equal(length, 50_000, "a long cycle");
});

t.test(
  "a state keeps its classes, and the functions and symbols that the code names",
  async (t) => {
    const NONE = Symbol("none");
    const larger = (a, b) => (a > b ? a : b);
    class Totals extends Map {
      pick = larger;
      get text() {
        return `${this.get("sum")} ${this.pick(1, 2)}`;
      }
    }
    const plus = (totals, n) => totals.set("sum", (totals.get("sum") ?? 0) + n);
    const f = aggregateUdf(
      {
        init: () => ({ totals: undefined, mark: NONE }),
        add: (state, n) => ({ ...state, totals: plus(state.totals ?? new Totals(), n) }),
        merge: (a, { totals }) => (plus(a.totals, totals.get("sum")), a),
        finish: ({ totals, mark }) => `${totals.text} ${totals instanceof Totals} ${mark === NONE}`,
      },
      "string",
    );
    t.strictSame(await acrossShuffle(f), ["6 2 true true"]);

    const bytes = () => new StateBytes({ name: "f", fn: { init: () => [Big, Decimal] } });
    const [big, decimal] = bytes().decode(bytes().encode([new Big("0.1"), new Decimal("0.1")]));
    t.strictSame([`${big.plus(0.2)}`, `${decimal.plus(0.2)}`], ["0.3", "0.3"], "a package's too");
  },
);

t.test("what cannot cross is refused, with the way to it", async (t) => {
  class Secretive {
    #count = 0;
    count = () => this.#count;
  }
  let Later;
  for (const [make, message] of [
    [() => ({ seen: [new WeakSet()] }), /state -> \.seen -> \[0\] cannot: .*instance of WeakSet/],
    [() => ({ f: () => 1 }), /state -> \.f cannot: it is a function that was made while/],
    [() => new Secretive(), /instance of Secretive, whose private members/],
    [() => ({ keys: new Map().keys() }), /Map Iterator, whose state cannot be copied/],
    [() => new Proxy({}, {}), /it is a Proxy/],
    [() => new (Later ??= class {})(), /merges them cannot find .*Later/],
  ]) {
    const error = await rejection(acrossShuffle(holding(make)));
    t.match(error, { code: "ERR_CANNOT_TRAVEL", message });
    t.match(error.message, /^f has merge.*leave out merge/);
  }
});

t.test("a careless or failing step is named", async (t) => {
  for (const [steps, message] of [
    [{ add: () => {} }, /add\(\) gave nothing/],
    [{ add: async () => 1 }, /add\(\) gave a promise/],
    [{ add: (_, n) => n.no.such }, /^f\(1\) threw TypeError/],
    [{ merge: () => {} }, /merge\(\) gave nothing/],
    [{ merge: async () => 1 }, /merge\(\) gave a promise/],
    [{ merge: (a) => a.no.such }, /^f\(…\) threw TypeError/],
  ]) {
    const f = aggregateUdf({ ...sum.fn, ...steps }, "int");
    t.match((await rejection(acrossShuffle(f))).message, message);
  }
  t.throws(() => aggregateUdf({ ...sum.fn, merge: true }, "int"), /merge and finish/);
});
