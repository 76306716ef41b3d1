import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import t from "tap";
import { aggregateUdf, groupUdf, partitionUdf, tableUdf, udf, vectorUdf } from "spark-node";
import { EvalType } from "../../src/protocol/eval-types.js";
import { rejection } from "../support/rejection.js";
import { runFunction } from "../support/run-function.js";

const numbers = (count) => Array.from({ length: count }, (_, n) => ({ n }));
const over = (evalType, f, ...batches) =>
  runFunction(f, { evalType, schema: "n int", streams: [batches] });
const scalar = (f, count = 3) => over(EvalType.Scalar, f, numbers(count));
const partition = (f, batches, more = {}) =>
  runFunction(f, {
    evalType: EvalType.Partition,
    schema: "rows struct<n:int>",
    streams: [batches.map((rows) => rows.map((row) => ({ rows: row })))],
    ...more,
  });

t.test("a function that refills one object still gives each row its own value", async (t) => {
  const scratch = { list: [0] };
  const refill = udf((n) => ((scratch.list[0] = n), { list: scratch.list }), "list array<int>");
  t.strictSame(
    (await scalar(refill, 50)).values,
    numbers(50).map(({ n }) => ({ list: [n] })),
  );

  class Counter {
    count = 0;
    get twice() {
      return this.count * 2;
    }
  }
  const counter = new Counter();
  const sameInstance = udf((n) => ((counter.count = n), counter), "count int, twice int");
  t.strictSame(
    (await scalar(sameInstance, 20)).values,
    numbers(20).map(({ n }) => ({ count: n, twice: n * 2 })),
  );

  const sameRow = partitionUdf(function* () {
    for (const row = { n: 0 }; row.n < 50; row.n++) yield row;
  }, "n int");
  t.strictSame((await partition(sameRow, [])).values, numbers(50));
});

t.test("captured state starts afresh in each task", async (t) => {
  let calls = 10;
  const count = udf(() => ++calls, "int");
  t.strictSame((await scalar(count)).values, [11, 12, 13]);
  t.strictSame((await scalar(count)).values, [11, 12, 13]);
});

t.test("a function may be async for some rows only", async (t) => {
  const sometimes = udf((n) => (n % 3 === 2 ? sleep(5 - (n % 5), n) : n), "int", {
    concurrency: 4,
  });
  t.strictSame((await scalar(sometimes, 40)).values, [...Array(40).keys()]);
});

t.test("a batch that is run in strides", async (t) => {
  const type = "struct<n:int,text:string,flags:array<boolean>,sizes:map<string,int>>";
  const values = numbers(5001).map(({ n }) => {
    const text = n % 11 === 0 ? null : "aé".repeat(n % 150);
    const flags = [true, null, false].slice(n % 4);
    return n > 4000 && n % 7 === 0 ? null : { n, text, flags, sizes: new Map([[`${n}`, n]]) };
  });
  const run = (fn, options = {}) =>
    runFunction(udf(fn, type, options), {
      evalType: EvalType.Scalar,
      schema: `value ${type}`,
      streams: [[values.map((value) => ({ value }))]],
    });

  t.ok(isDeepStrictEqual(await run((v) => v), { values, sizes: [5001] }), "comes back whole");
  const late = await run((v) => (v?.n > 2000 ? Promise.resolve(v) : v));
  t.ok(isDeepStrictEqual(late, { values, sizes: [5001] }), "may turn async in a later stride");

  const mismatch = await rejection(run((v) => (v?.n === 3000 ? { n: 0.5 } : v)));
  t.match(mismatch.message, /^f\(\{ n: 3000,.* 0\.5 at \.n/);
  const thrown = await rejection(run((v) => (v?.n === 3000 ? JSON.parse("{") : v)));
  t.match(thrown.message, /^f\(\{ n: 3000,.*SyntaxError/);

  let inFlight = 0;
  const countInFlight = async () => (inFlight++, await sleep(1), { n: inFlight-- });
  const counts = await run(countInFlight, { concurrency: 4000 });
  t.equal(counts.values[0].n, 4000, "keeps more calls in flight than a stride has rows");
});

t.test("very large results are sent in pieces, through a chain too", async (t) => {
  const length = udf((text) => text.length, "int");
  for (const big of [() => "x".repeat(40_000_000), async () => "x".repeat(40_000_000)]) {
    const { values, sizes } = await scalar([udf(big, "string", { concurrency: 1 }), length]);
    t.strictSame({ values, sizes }, { values: Array(3).fill(40_000_000), sizes: [2, 1] });
  }
});

t.test("a wrong result names the call that gave it", async (t) => {
  t.match(await rejection(scalar(udf((n) => ({ a: [1, n / 2] }), "a array<int>"))), {
    code: "ERR_VALUE_MISMATCH",
    message:
      /^f\(1\) gave a result that does not fit .* 0\.5 at \.a\[1\] does not fit the type int/,
  });

  const perKey = groupUdf(({ n }) => [n === 7 ? { n, extra: 1 } : { n }], "n int");
  const groups = {
    evalType: EvalType.Group,
    schema: "n int",
    offsets: [3, 1, 0, 0],
    streams: numbers(30).map((row) => [[row]]),
  };
  t.match((await rejection(runFunction(perKey, groups))).message, /^f\(\{ n: 7 \}, rows\).*extra/);
  t.match(
    (
      await rejection(
        runFunction(
          groupUdf(() => undefined, "n int"),
          groups,
        ),
      )
    ).message,
    /Return an array or another iterable/,
  );
  t.match(
    (
      await rejection(
        runFunction(
          groupUdf(() => [null], "n int"),
          groups,
        ),
      )
    ).code,
    "ERR_VALUE_MISMATCH",
  );

  const changing = vectorUdf((v) => (v.length === 2 ? v : ["a"]), "int");
  t.match(await rejection(over(EvalType.Scalar, changing, numbers(2), numbers(1))), {
    code: "ERR_VALUE_MISMATCH",
    message: /^f\(Vector<int>\[1\]\)/,
  });
});

t.test("an error keeps its causes, and its arguments are shortened", async (t) => {
  const wrap = udf(() => {
    throw new Error("outer", { cause: new TypeError("inner") });
  }, "int");
  const error = await rejection(
    runFunction(wrap, {
      evalType: EvalType.Scalar,
      schema: "s string",
      streams: [[[{ s: "x".repeat(1e6) }]]],
    }),
  );
  t.match(
    error.message,
    /threw Error: outer\n +at .*kinds\.test\.ts:\d+[^]*Caused by TypeError: inner/,
  );
  t.ok(error.message.length < 1000);
});

t.test("vectors stay valid when they are kept", async (t) => {
  const kept = [];
  const sumOfAll = vectorUdf(
    (v) => (kept.push(v), Array(v.length).fill(kept.flatMap((old) => [...old]).join())),
    "string",
  );
  const { values } = await over(EvalType.Scalar, sumOfAll, [{ n: 1 }, { n: 2 }], [{ n: 3 }]);
  t.strictSame(values, ["1,2", "1,2", "1,2,3"]);
});

t.test("an aggregate's state", async (t) => {
  const list = aggregateUdf({ init: () => [], add: (all, n) => (all.push(n), all) }, "array<int>");
  const frames = numbers(3).map(({ n }) => ({ start: 0, end: n + 1, n }));
  const window = {
    evalType: EvalType.Window,
    schema: "start int, end int, n int",
    streams: [[frames.slice(0, 2), frames.slice(2)]],
  };
  const { values } = await runFunction(list, { ...window, task: { boundedWindows: [true] } });
  t.strictSame(
    values,
    [[0], [0, 1], [0, 1, 2]],
    "a growing window's results are not one shared array",
  );

  for (const [add, message] of [
    [() => {}, /add\(\) gave nothing/],
    [async (state) => state, /add\(\) gave a promise/],
  ]) {
    const careless = aggregateUdf(
      { init: () => ({}), add, finish: (state) => state?.total },
      "int",
    );
    t.match((await rejection(over(EvalType.Aggregate, careless, numbers(1)))).message, message);
  }
});

t.test("a table function gives one batch for each row, and streams the last", async (t) => {
  const many = tableUdf(function* (n) {
    for (let i = 0; i < n; i++) yield { i };
  }, "i int");
  const { sizes } = await over(EvalType.Table, many, [{ n: 0 }, { n: 10_001 }], [{ n: 20_001 }]);
  t.strictSame(sizes, [0, 10_001, 10_000, 10_000, 1]);
});

t.test("a partition streams, and waits for a slow reader", async (t) => {
  const same = partitionUdf((rows) => rows, "n int");
  const unreadAtWrites = [];
  let isWaiting = false;
  const onWrite = async (unread) => {
    t.notOk(isWaiting);
    unreadAtWrites.push(unread);
    isWaiting = true;
    await sleep(1);
    isWaiting = false;
  };
  const { values } = await partition(same, Array(5).fill(numbers(100)), { onWrite });
  t.equal(values.length, 500);
  t.equal(unreadAtWrites[0], 5, "the first results leave before the second batch is read");
});

t.test("a partition can be read in two loops, and an error shows its latest row", async (t) => {
  const afterHeader = partitionUdf(async function* (rows) {
    for await (const _ of rows) break;
    for await (const row of rows) {
      if (row.n === 3) throw new Error("no");
      yield row;
    }
  }, "n int");
  t.strictSame((await partition(afterHeader, [numbers(3)])).values, [{ n: 1 }, { n: 2 }]);
  t.match(
    (await rejection(partition(afterHeader, [numbers(5)]))).message,
    /^f\(rows up to \{ n: 3 \}\) threw Error: no/,
  );
});
